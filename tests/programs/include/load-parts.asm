; Loads and checks all parts with our loader, which finds them in the directory.

!zone parts
        jsr uploadDriveCode
        jsr startDriveCode
.next   ldy .part
        jsr loadByPlace
        lda .part
        jsr checkPart
        inc .part
        lda .part
        cmp #PARTS + 1
        bne .next
        ldy #PASSED_PLACE
        jsr loadByPlace
        jmp rest
.part   !byte 1

        !source "include/check.asm"
        !source "include/host.asm"
