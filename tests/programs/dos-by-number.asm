; Loads part 1 by its name, and reads the first two blocks of part 2 by their numbers, with U1.

DATA_FILE    = 2                ; its channel too
COMMAND_FILE = 15

!macro open .file, .name, .length {
        lda #.length
        ldx #<.name
        ldy #>.name
        jsr SETNAM
        lda #.file
        ldx #DEVICE
        ldy #.file
        jsr SETLFS
        jsr OPEN
}

; Reads a block so that its data, after the link, begins at .address.
!macro readBlock .command, .address {
        +open COMMAND_FILE, .command, COMMAND_LENGTH
        ldx #DATA_FILE
        jsr CHKIN
        jsr CHRIN
        jsr CHRIN
        ldy #0
-       jsr CHRIN
        sta .address,y
        iny
        cpy #254
        bne -
        jsr CLRCHN
        lda #COMMAND_FILE
        jsr CLOSE               ; in the drive, this closes the data channel too
        lda #DATA_FILE
        jsr CLOSE
}

        !source "include/c64.asm"
        !source "include/kernal-load.asm"
        +basicStub
        +ignoreStopKey
        +kernalLoad partName, 6
        lda #1
        jsr checkPart

        +open DATA_FILE, anyBuffer, 1
        +readBlock firstBlock, DESTINATION - 2
        +open DATA_FILE, anyBuffer, 1
        +readBlock secondBlock, DESTINATION + 252
        lda #2
        ldx #1
        jsr checkPages

        +kernalLoad passedName, 6
        jmp rest

partName    !text "PART 1"
passedName  !text "PASSED"
anyBuffer   !text "#"
firstBlock  !text "U1 2 0 30 07"
secondBlock !text "U1 2 0 30 17"
COMMAND_LENGTH = * - secondBlock

        !source "include/check.asm"
