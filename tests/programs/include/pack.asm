; A packer hides a program's drive commands from any scan. Scrambling the bytes does that as well as
; shrinking them would.

PACKING_KEY = $a5
UNPACKED    = $c000

; Unpacks what lies between two labels, and starts it.
!macro unpack .start, .end {
        ldx #(.end - .start + 255) >> 8
        ldy #0
.from   lda .start,y
        eor #PACKING_KEY
.to     sta UNPACKED,y
        iny
        bne .from
        inc .from + 2
        inc .to + 2
        dex
        bne .from
        jmp UNPACKED
}
