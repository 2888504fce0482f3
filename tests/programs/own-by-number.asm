; A loader that finds parts 1 and 3 in the directory, but knows where part 2 begins.

FIXED_TRACK  = 30
FIXED_SECTOR = 7

!macro loadAndCheck .part {
        ldy #.part
        jsr loadByPlace
        lda #.part
        jsr checkPart
}

        !source "include/c64.asm"
        +basicStub
        jsr uploadDriveCode
        jsr startDriveCode
        +loadAndCheck 1
        lda #FIXED_TRACK
        ldy #FIXED_SECTOR
        jsr loadByNumber
        lda #2
        jsr checkPart
        +loadAndCheck 3
        ldy #PASSED_PLACE
        jsr loadByPlace
        jmp rest

        !source "include/check.asm"
        !source "include/host.asm"
        !source "include/block-by-block.asm"
