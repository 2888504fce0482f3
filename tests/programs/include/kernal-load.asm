; Loading with the KERNAL.

STOP_VECTOR = $0328

; The Stop key would end a LOAD, and it is among the keys that a test drive presses.
!macro ignoreStopKey {
        lda #<.notPressed
        sta STOP_VECTOR
        lda #>.notPressed
        sta STOP_VECTOR + 1
        jmp .done
.notPressed
        lda #$ff
        rts
.done
}

; Loads a file to its own address, and fails if that does.
!macro kernalLoad .name, .length {
        lda #.length
        ldx #<.name
        ldy #>.name
        jsr SETNAM
        lda #1
        ldx #DEVICE
        ldy #1
        jsr SETLFS
        lda #0
        jsr LOAD
        bcc +
        jmp fail
+
}
