; Drive code that follows a file link by link: DOS reads a block, then it is sent. It is ready for
; the next block a little too late for the interleave that DOS saves with.

        !source "include/1541.asm"

driveCode
!pseudopc DRIVE_CODE {
!zone file
sendFile
        lda nextTrack
        ldx nextSector
        jsr readBlock
        lda BUFFER
        sta nextTrack
        lda BUFFER + 1
        sta nextSector
        lda placeInFile
        inc placeInFile
        jsr sendBlock
        lda nextTrack
        bne sendFile
        rts

        !source "include/drive.asm"
}
driveCodeEnd
