; Crashes at once.

        !source "include/c64.asm"
        +basicStub
        +jam
