; Loads and checks all parts with the KERNAL's LOAD.

        !source "include/c64.asm"
        !source "include/kernal-load.asm"
        +basicStub
        +ignoreStopKey
next    +kernalLoad partName, 6
        lda digit
        and #$0f
        jsr checkPart
        inc digit
        lda digit
        cmp #'1' + PARTS
        bne next
        +kernalLoad passedName, 6
        jmp rest

partName   !text "PART "
digit      !text "1"
passedName !text "PASSED"

        !source "include/check.asm"
