; Checks what was loaded. A wrong byte jams the processor. A program that got all its parts right
; loads the file PASSED, so the blocks that were read tell how it went.

DESTINATION  = $2000
PART_PAGES   = 8
PARTS        = 3                ; in places 1 to 3 of the directory
PASSED_PLACE = 4

!zone check
.RED   = 2
.GREEN = 5

; Checks part A. Each of its bytes is the sum of that number and both halves of the byte's address,
; with the top bit set: no run of them can be mistaken for a track and sector, or a command.
checkPart
        ldx #PART_PAGES
; The same for its first X pages.
checkPages
        sta shifter
        +point DESTINATION
        ldy #0
-       tya
        clc
        adc pointer + 1
        clc
        adc shifter
        ora #$80
        cmp (pointer),y
        bne fail
        lda #0                  ; so that what is left of it cannot pass for the next part
        sta (pointer),y
        iny
        bne -
        inc pointer + 1
        dex
        bne -
        rts

fail    lda #.RED
        sta BORDER
        +jam

rest    lda #.GREEN
        sta BORDER
        jmp *
!zone
