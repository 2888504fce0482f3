; 10 LOAD"SECOND",8, which BASIC then runs.

TOKEN_LOAD = $93

        !source "include/c64.asm"
        * = BASIC_START
        !word end, 10
        !text TOKEN_LOAD, '"', "SECOND", '"', ",8", 0
end     !word 0
