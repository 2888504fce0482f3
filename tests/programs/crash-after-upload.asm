; Puts a loader into the drive, and crashes before it is used. Like packed.asm it hides the
; commands from a scan, so only a run can tell that there is drive code.

        !source "include/c64.asm"
        !source "include/pack.asm"
        +basicStub
        +unpack packed, packedEnd

packed
!xor PACKING_KEY {
!pseudopc UNPACKED {
        jsr uploadDriveCode
        +jam

        !source "include/check.asm"
        !source "include/host.asm"
        !source "include/block-by-block.asm"
}
}
packedEnd
