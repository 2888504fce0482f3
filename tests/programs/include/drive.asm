; The drive's half of our loader; host.asm describes what passes between the two. It leaves the
; reading of a file to sendFile, from block-by-block.asm or whole-track.asm.

!zone serve
.ENTRY_START = 3
driveStart
        lda #ATN_INTERRUPT
        sta BUS_INTERRUPTS
        lda #BUSY
        sta BUS
.idle   cli                     ; lets DOS stop the motor
        lda BUS
        and #DATA_IN
        beq .idle
        jsr signalReady
        jsr takeByte
        sta nextTrack
        jsr takeByte
        sta nextSector
        lda #BUSY
        sta BUS

        lda nextTrack
        bne .found
        lda #DIRECTORY_TRACK
        ldx #1
        jsr readBlock
        lda nextSector
        !for .shift, 1, 5 { asl }       ; entries have 32 bytes
        tay
        lda BUFFER + .ENTRY_START,y
        sta nextTrack
        lda BUFFER + .ENTRY_START + 1,y
        sta nextSector

.found  lda #0
        sta placeInFile
        jsr sendFile
        ldx #0
        txa
        jsr sendBytes
        jmp .idle

; Has DOS read track A, sector X into the buffer, as often as it takes.
!zone read
readBlock
        sta JOB_BLOCKS
        stx JOB_BLOCKS + 1
.again  lda #READ_JOB
        sta JOBS
        cli
-       ldx JOBS
        bmi -
        dex                     ; 1 is success
        bne .again
        rts

; Sends the buffer as block A of its file.
!zone send
sendBlock
        ldx #254
        ldy BUFFER
        bne sendBytes
        ldx BUFFER + 1          ; a last block gives the offset of its last byte
        dex
; The same for X bytes of it. They go out as one row, with A and X in the place of the link.
sendBytes
        sta BUFFER
        stx BUFFER + 1
        inx
        inx
        stx .length
        ldy #0
        jsr signalReady
.byte   lda BUFFER,y
        sta driveShifter
        !for .edge, 1, 4 {
        lda #.edge & 1          ; becomes the bit that acknowledges ATN, which else pulls DATA
        lsr driveShifter
        rol
        asl
        lsr driveShifter
        rol
        asl
-       bit BUS
        !if .edge & 1 { bpl - } else { bmi - }
        sta BUS
        }
        iny
        cpy #0
.length = * - 1
        bne .byte
        lda #BUSY
-       bit BUS
        bpl -
        sta BUS
-       bit BUS
        bmi -
        rts

!zone bits
signalReady
        sei
        lda #0
        sta BUS
        rts

takeByte
        lda #1                  ; a marker, which has passed through after eight bits
        sta driveShifter
.bit    bit BUS
        bpl .bit
        lda BUS
        and #CLOCK_IN
        cmp #CLOCK_IN
-       bit BUS
        bmi -
        rol driveShifter
        bcc .bit
        lda driveShifter
        rts
!zone
