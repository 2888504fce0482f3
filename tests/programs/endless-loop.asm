; Never ends, and is never idle: it counts, with interrupts off.

        !source "include/c64.asm"
        +basicStub
        sei
loop    ldx #0
-       inc counter,x
        bne loop
        inx
        bne -

counter !fill 8
