; What our drive code uses of a 1541.

BUS             = $1800
BUS_INTERRUPTS  = $180e
DATA_IN         = %00000001
CLOCK_IN        = %00000100
BUSY            = %00001000     ; pulls CLOCK
ATN_INTERRUPT   = %00000010

JOBS            = $00           ; one for each buffer, from $0300 on; negative until it is done
JOB_BLOCKS      = $06           ; the track and sector of each
READ_JOB        = $80
BUFFER          = $0300
DIRECTORY_TRACK = 18

; DOS keeps nothing here between commands.
driveShifter    = $86
nextTrack       = $87
nextSector      = $88
placeInFile     = $89
