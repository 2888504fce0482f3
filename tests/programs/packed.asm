; The block loader, packed: no drive command shows until it has run.

        !source "include/c64.asm"
        !source "include/pack.asm"
        +basicStub
        +unpack packed, packedEnd

packed
!xor PACKING_KEY {
!pseudopc UNPACKED {
        !source "include/load-parts.asm"
        !source "include/block-by-block.asm"
}
}
packedEnd
