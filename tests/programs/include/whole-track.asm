; Drive code that reads the links of a whole track in one turn, and then sends the file's blocks on
; that track in whatever order they come by. DOS only moves the head and decodes the data.

        !source "include/1541.asm"

HEAD_STATE   = $1c00            ; positive during a sync mark
HEAD_BYTE    = $1c01            ; V is set when a new one has come
EXECUTE_JOB  = $e0
OWN_BUFFER   = (DRIVE_CODE - BUFFER) >> 8
DECODE_PAGE  = $31
DECODE_BLOCK = $f8e0            ; takes a page of GCR, and the rest from GCR_OVERFLOW on
GCR_OVERFLOW = $01ba
END_JOB      = $f969
HEADER_MARK  = $52              ; the first GCR byte of a header
FIVE_BITS    = %00011111

MOST_SECTORS = 21
NONE         = $ff
; By sector.
linkTracks   = $0400
linkSectors  = linkTracks + MOST_SECTORS
places       = linkSectors + MOST_SECTORS

gcr          = $8b              ; four bytes
blocksLeft   = $8a

driveCode
!pseudopc DRIVE_CODE {
; DOS jumps to the start of the buffer once the head is on the track.
!zone track
        ldx #3 * MOST_SECTORS - 1
        lda #NONE
-       sta linkTracks,x
        dex
        bpl -

.scan   jsr nextHeader
        lda linkTracks,x
        bpl .order              ; seen before: the disk has turned once
        jsr readStart
        jsr secondByte
        sta linkTracks,x
        jsr thirdByte
        sta linkSectors,x
        jmp .scan

.order  lda #0
        sta blocksLeft
-       ldx nextSector
        lda placeInFile
        sta places,x
        inc placeInFile
        inc blocksLeft
        lda linkSectors,x
        sta nextSector
        lda linkTracks,x
        cmp nextTrack
        beq -
        sta nextTrack

.fetch  jsr nextHeader
        lda places,x
        bmi .fetch
        pha
        lda #NONE
        sta places,x
        jsr readData
        pla
        jsr sendBlock
        dec blocksLeft
        bne .fetch
        lda #1
        jmp END_JOB

!zone file
sendFile
        lda nextTrack
        sta JOB_BLOCKS + 2 * OWN_BUFFER
        lda #0
        sta JOB_BLOCKS + 2 * OWN_BUFFER + 1
        lda #EXECUTE_JOB
        sta JOBS + OWN_BUFFER
        cli
-       lda JOBS + OWN_BUFFER
        bmi -
        lda nextTrack
        bne sendFile
        rts

!zone head
; Stores bytes from the head at .page + Y, up to the end of that page.
!macro readToEndOf .page {
-       bvc -
        clv
        lda HEAD_BYTE
        sta+2 .page,y
        iny
        bne -
}

awaitSync
        bit HEAD_STATE
        bmi awaitSync
        lda HEAD_BYTE
        clv
        ldy #0
        rts

; Reads the first four GCR bytes of what comes next. They hold three bytes.
readStart
        jsr awaitSync
-       bvc -
        clv
        lda HEAD_BYTE
        sta gcr,y
        iny
        cpy #4
        bne -
        rts

; Waits for a header, and gives its sector in X.
nextHeader
        jsr readStart
        lda gcr
        cmp #HEADER_MARK
        bne nextHeader
        jsr thirdByte
        tax
        rts

readData
        jsr awaitSync
        +readToEndOf BUFFER
        ldy #<GCR_OVERFLOW
        +readToEndOf GCR_OVERFLOW & $ff00
        lda #>BUFFER
        sta DECODE_PAGE
        jmp DECODE_BLOCK

!zone decode
; Bits 10 to 19 of gcr.
secondByte
        lda gcr + 1
        lsr
        pha
        lda gcr + 2
        ror
        lsr
        jmp .join

; Bits 20 to 29.
thirdByte
        lda gcr + 3
        asl
        lda gcr + 2
        rol
        pha
        lda gcr + 3

; The high five bits are on the stack, and the low five in bits 6 to 2 of A.
.join   lsr
        lsr
        and #FIVE_BITS
        tay
        lda .nibbles,y
        sta driveShifter
        pla
        and #FIVE_BITS
        tay
        lda .nibbles,y
        !for .shift, 1, 4 { asl }
        ora driveShifter
        rts

.nibbles
        !hex 00 00 00 00 00 00 00 00 00 08 00 01 00 0c 04 05
        !hex 00 00 02 03 00 0f 06 07 00 09 0a 0b 00 0d 0e 00

        !source "include/drive.asm"
}
driveCodeEnd
