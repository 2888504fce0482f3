; The game on the second sample disk: a paper plane crosses five landscapes, which the block loader
; brings in one by one. engine/sample/paper_plane.h holds what this assembles to, and
; `node tests/programs/embed.js` writes that file again.

LEVELS          = 5             ; in places 1 to 5 of the directory, each a multicolour bitmap
DESTINATION     = $2000
BITMAP_PAGES    = 32
SCREEN          = $0400
SPRITE_POINTER  = SCREEN + $3f8
COLOUR_RAM      = $d800
SPRITE_SHAPE    = $0340         ; in the tape buffer
SPRITE_SIZE     = 63

SPRITE_X        = $d000
SPRITE_Y        = $d001
SPRITE_X_HIGH   = $d010
VIDEO_MODE      = $d011
RASTER          = $d012
SPRITES_ON      = $d015
VIDEO_COLOURS   = $d016
VIDEO_MEMORY    = $d018
TOUCHED_GROUND  = $d01f
BACKGROUND      = $d021
SPRITE_COLOUR   = $d027
JOYSTICK        = $dc00         ; port 2
KEY_COLUMNS     = $dc01
FIRE            = %00010000     ; Space is in the same column

BITMAP_ON       = $3b
MULTICOLOUR_ON  = $18
BITMAP_AT_2000  = $18
BOTTOM_LINE     = 251
CEILING         = 52
LAUNCH_HEIGHT   = 70
FLOOR           = 220
FLIGHT_FRAMES   = 173           ; at two pixels each, from behind one border to behind the other

BLACK = 0
WHITE = 1

level = $02

        !source "include/c64.asm"
        +basicStub

        lda #BLACK
        sta BORDER
        sta BACKGROUND
        sta level
        tay
-       lda title,y
        jsr CHROUT
        iny
        cpy #titleEnd - title
        bne -
        jsr uploadDriveCode
        jsr startDriveCode
        sei
        jsr prepareGraphics
-       jsr readFire
        bne -

        lda #BITMAP_ON
        sta VIDEO_MODE
        lda #MULTICOLOUR_ON
        sta VIDEO_COLOURS
        lda #BITMAP_AT_2000
        sta VIDEO_MEMORY

nextLevel
        jsr setColours
        inc level
        ldy level
        jsr loadByPlace
again   jsr fly
        lda level
        cmp #LEVELS
        bne nextLevel
        beq again

; Clears the bitmap, and makes the plane.
prepareGraphics
        +point DESTINATION
        ldx #BITMAP_PAGES
        lda #0
        tay
-       sta (pointer),y
        iny
        bne -
        inc pointer + 1
        dex
        bne -
        ldx #SPRITE_SIZE - 1
-       lda #0
        cpx #planeEnd - plane
        bcs +
        lda plane,x
+       sta SPRITE_SHAPE,x
        dex
        bpl -
        lda #WHITE
        sta SPRITE_COLOUR
        rts

setColours
        ldx level
        lda skyColours,x
        sta BACKGROUND
        ldy #0
-       lda distantColours,x
        !for page, 0, 3 { sta SCREEN + page * 256,y }
        lda groundColours,x
        !for page, 0, 3 { sta COLOUR_RAM + page * 256,y }
        iny
        bne -
        lda #SPRITE_SHAPE / 64
        sta SPRITE_POINTER
        rts

; One crossing. The plane sinks, and is lifted by Fire or by the wind over a slope.
!zone fly
fly     lda #LAUNCH_HEIGHT
        sta SPRITE_Y
        lda #1
        sta SPRITES_ON
        ldy #0
.frame  lda #BOTTOM_LINE
-       cmp RASTER
        bne -
-       cmp RASTER
        beq -
        tya
        asl
        sta SPRITE_X
        lda #0
        rol
        sta SPRITE_X_HIGH

        ldx SPRITE_Y
        lda TOUCHED_GROUND
        bne .rise
        jsr readFire
        beq .rise
        cpx #FLOOR
        bcs .moved
        inx
        bne .moved
.rise   cpx #CEILING
        bcc .moved
        dex
        dex
.moved  stx SPRITE_Y
        iny
        cpy #FLIGHT_FRAMES
        bne .frame
        rts

; Zero while Fire or Space is held. The KERNAL has left the row of Space selected.
readFire
        lda JOYSTICK
        and KEY_COLUMNS
        and #FIRE
        rts

; By level: dawn, noon, dusk, night, winter. A distant colour has the haze in its high half and the
; far hills in its low half.
skyColours     !byte $04, $0e, $02, $00, $0e
distantColours !byte $a6, $35, $79, $6b, $3f
groundColours  !byte $00, $09, $00, $0c, $01

plane   !byte %11110000, %00000000, %00000000
        !byte %01111111, %10000000, %00000000
        !byte %00111111, %11111100, %00000000
        !byte %00011111, %11111111, %11110000
        !byte %00000000, %00000111, %11111111
        !byte %00011111, %11111111, %11000000
        !byte %00111111, %11100000, %00000000
        !byte %01111000, %00000000, %00000000
planeEnd

!zone title
.CLEAR = $93
.DOWN  = $11
.WHITE = $05
.CYAN  = $9f
.GREY  = $98
title   !byte .CLEAR
        !fill 8, .DOWN
        !text .WHITE, "         P A P E R   P L A N E", 13, .DOWN
        !text .GREY,  "        A SAMPLE FOR CBM-DEFRAG", 13
        !fill 4, .DOWN
        !text .CYAN,  "        SPACE OR FIRE TO CLIMB"
titleEnd

        !source "include/host.asm"
        !source "include/block-by-block.asm"
