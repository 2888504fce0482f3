; A loader that reads a track at a time.

        !source "include/c64.asm"
        +basicStub
        !source "include/load-parts.asm"
        !source "include/whole-track.asm"
