; What the programs use of a C64.

SETLFS = $ffba
SETNAM = $ffbd
OPEN   = $ffc0
CLOSE  = $ffc3
CHKIN  = $ffc6
CLRCHN = $ffcc
CHRIN  = $ffcf
CHROUT = $ffd2
LOAD   = $ffd5
LISTEN = $ffb1
SECOND = $ff93
CIOUT  = $ffa8
UNLSN  = $ffae

BASIC_START = $0801
BORDER      = $d020
DEVICE      = 8

; Four bytes of the zero page are left to programs.
pointer = $fb
shifter = $fd
count   = $fe

; Begins a program with the line 10 SYS2061, which starts the code that follows.
!macro basicStub {
        * = BASIC_START
        .SYS = $9e
        !word .end, 10
        !text .SYS, "2061", 0
.end    !word 0
}

!macro point .address {
        lda #<.address
        sta pointer
        lda #>.address
        sta pointer + 1
}

; An opcode that stops the processor for good.
!macro jam {
        !byte $02
}
