; The C64's half of our loader. The drive's half is drive.asm, and the program puts it between the
; labels driveCode and driveCodeEnd.
;
; The drive holds CLOCK low while it is busy. The C64 beats time on ATN, so bad lines and sprites
; only slow a transfer down.
;   Request  The C64 pulls DATA until the drive is ready. Two bytes follow on CLOCK, a bit to each
;            pulse: track and sector of a file's first block, or 0 and its place in the directory.
;   Block    Its place in the file, its length, and its bytes: two bits to each edge. One more
;            pulse ends it. A length of 0 ends the file.

SERIAL_PORT = $dd00
AT_REST     = %00000011         ; all lines free, and the video bank as after a reset
PULL_ATN    = %00001000
PULL_CLOCK  = %00010000
PULL_DATA   = %00100000
BOTH_LINES  = %11000000         ; as read: DATA and CLOCK, which BIT copies to N and V
DRIVE_CODE  = $0500

; Copies the drive's half into the drive.
!zone upload
.CHUNK = 32                     ; a command has room for 35 bytes of data
uploadDriveCode
        +point driveCode
.chunk  lda #'W'
        jsr beginMemoryCommand
        lda #.CHUNK
        jsr CIOUT
        ldy #0
-       lda (pointer),y
        jsr CIOUT
        inc driveAddress
        bne +
        inc driveAddress + 1
+       inc pointer
        bne +
        inc pointer + 1
+       lda driveAddress
        and #.CHUNK - 1
        bne -
        jsr UNLSN
        dec .chunksLeft
        bne .chunk
        rts
.chunksLeft
        !byte (driveCodeEnd - driveCode + .CHUNK - 1) / .CHUNK

; Starts it. From here on DOS no longer answers.
!zone start
startDriveCode
        lda #<driveStart
        sta driveAddress
        lda #>driveStart
        sta driveAddress + 1
        lda #'E'
        jsr beginMemoryCommand
        jsr UNLSN
        lda #AT_REST
        sta SERIAL_PORT
-       bit SERIAL_PORT
        bvs -
        rts

; Sends "M-", the letter in A, and driveAddress.
!zone command
.COMMAND_CHANNEL = $6f
beginMemoryCommand
        sta .letter
        lda #DEVICE
        jsr LISTEN
        lda #.COMMAND_CHANNEL
        jsr SECOND
        ldy #0
-       lda .text,y
        jsr CIOUT
        iny
        cpy #.end - .text
        bne -
        rts
.text   !text "M-W"
.letter = * - 1
driveAddress
        !word DRIVE_CODE
.end

; Loads the file in place Y of the directory so that its data, after the load address, lies at
; DESTINATION, the start of a page, which the program defines.
!zone load
loadByPlace
        lda #0
; The same for the file that begins at track A, sector Y.
loadByNumber
        ldx #AT_REST | PULL_DATA
        stx SERIAL_PORT
        jsr awaitDrive
        jsr sendByte
        tya
        jsr sendByte

.block  jsr awaitDrive
        jsr receiveByte
        ; Blocks hold 254 bytes: a page for each, less two bytes for each and two for the address.
        tay
        asl
        eor #$ff
        sec
        sbc #1
        sta pointer
        tya
        clc
        adc #(>DESTINATION) - 1
        sta pointer + 1
        jsr receiveByte
        sta count
        beq .done
        ldy #0
-       jsr receiveByte
        sta (pointer),y
        iny
        cpy count
        bne -
        jsr .done
        jmp .block
.done   lda #AT_REST | PULL_ATN
        bne pulse

!zone bytes
awaitDrive
        bit SERIAL_PORT
        bvc awaitDrive
        rts

sendByte
        sec                     ; a marker, which has passed through after eight bits
        rol
        sta shifter
-       lda #AT_REST | PULL_ATN
        bcc +
        ora #PULL_CLOCK
+       jsr pulse
        asl shifter
        bne -
        rts

; Sets the lines to A and frees them again, each for longer than the drive needs between two bits.
.HOLD_LOOPS = 12
pulse   jsr +
        lda #AT_REST
+       sta SERIAL_PORT
        ldx #.HOLD_LOOPS
-       dex
        bne -
        rts

receiveByte
        jsr .nibble
        jsr .nibble
        eor #$ff                ; a line that is pulled reads as 0
        rts
.nibble ldx #AT_REST | PULL_ATN
        jsr .pair
        ldx #AT_REST
.pair   stx SERIAL_PORT
        lsr shifter
        lsr shifter
        nop                     ; the drive answers an edge within 15 cycles
        nop
        nop
        lda SERIAL_PORT
        and #BOTH_LINES
        ora shifter
        sta shifter
        rts
!zone
