; A loader that reads block by block.

        !source "include/c64.asm"
        +basicStub
        !source "include/load-parts.asm"
        !source "include/block-by-block.asm"
