// The plain data that the module takes and gives. docs/api.md explains it.

/** @typedef {Uint8Array | ArrayBufferView | ArrayBuffer | Blob} Input */
/** @typedef {typeof import("./choices.js").CHOICES} Choices */
/** @typedef {Choices["layouts"][number]["id"]} Layout */
/** @typedef {Exclude<Choices["loaders"][number]["id"], "balanced">} Loader */
/** @typedef {Choices["loaders"][number]["aliases"][number]} LoaderAlias */
/** @typedef {Choices["reuse"][number]["id"]} Reuse */
/** @typedef {Choices["saveFormats"][number]} SaveFormat */
/** @typedef {"safe" | "caution" | "refused"} Verdict */
/** @typedef {{ track: number, sector: number }} Address */

/**
 * @typedef {object} PlanOptions
 * @property {Layout} [layout] `fastest`, or `dos` when an interleave is given
 * @property {Loader | LoaderAlias | "balanced"} [loader] For `fastest`
 * @property {Reuse} [reuse] Which blocks that no file owns may receive data
 * @property {number} [interleave] For `dos`, in place of the drive's own
 * @property {number} [seed] For `scatter`
 * @property {boolean} [useDirectoryTrack]
 * @property {boolean} [reinterleaveDirectory]
 * @property {number} [volume] Only this one, by its position in `report.volumes`
 * @property {boolean} [precautions] Leave a file in place where there is a sign against moving it
 * @property {boolean} [trial] Boot the disk first; by default under `fastest` alone
 */

/** @typedef {Pick<PlanOptions, "reuse" | "precautions">} PinOptions */

/**
 * @typedef {object} Effort What it takes to read a file, or all files one by one
 * @property {Partial<Record<Loader, number>>} loadSeconds For the loaders that were measured
 * @property {number} fragments Stretches that the head reads without a jump
 * @property {number} headTravel In tracks, from the directory on
 */

/**
 * @typedef {object} Finding
 * @property {string} code
 * @property {Verdict} severity The verdict that this finding alone would give
 * @property {string} message
 * @property {number[]} files Positions in the volume's `files`
 */

/** @typedef {{ code: string, reason: string }} Pin */

/**
 * @typedef {object} FileFacts
 * @property {string} name Printable text
 * @property {string} type `prg`, `seq`, `usr`, `rel`, `del`, `cbm`, `dir` or `???`
 * @property {string} listing The directory line; each character's code is a PETSCII byte
 * @property {number | null} parent The subdirectory that lists it
 * @property {number | null} sameAs For a loop file, the entry whose blocks it shares
 * @property {Address} start
 * @property {number} blocks As counted along its chains
 * @property {number} listedBlocks As its entry claims
 * @property {boolean} closed
 * @property {boolean} locked
 * @property {boolean} geos
 * @property {string | null} damage The code of a finding
 * @property {string | null} pin The code of a pin
 */
/** @typedef {FileFacts & Effort} FileReport */

/**
 * @typedef {object} VolumeFacts
 * @property {string} format `d64`, `d71`, `d81`, `d80`, `d82` or `dnp`
 * @property {string} name
 * @property {string} id
 * @property {string} listing The directory's heading; each character's code is a PETSCII byte
 * @property {number | null} partition Its number in a CMD partition table
 * @property {number | null} parent For a 1581 partition, the volume that holds it
 * @property {number} blocks
 * @property {number} blocksFree As the drive lists it
 * @property {number} maxInterleave
 * @property {Loader[]} loaders Those that a plan can be made for
 * @property {Verdict} verdict
 * @property {Finding[]} findings
 * @property {(Pin & { blocks: number })[]} pins
 * @property {FileReport[]} files Of all directories
 */
/** @typedef {VolumeFacts & Effort} VolumeReport */

/**
 * @typedef {object} Partition An entry in a CMD partition table
 * @property {number} number
 * @property {string} name
 * @property {string} type
 * @property {number} offset In bytes
 * @property {number} size In bytes
 * @property {string | null} leftAlone Why it is not among the volumes
 * @property {boolean} faulty The entry cannot be right
 */

/**
 * @typedef {object} Report
 * @property {string} format Also the proper extension: `d64`, `x64`, `dhd` and so on
 * @property {Verdict} verdict `safe` or `refused` if all volumes are, otherwise `caution`
 * @property {Finding[]} findings About the image, outside its volumes
 * @property {SaveFormat[]} saveFormats The other formats that bytes() can be asked for
 * @property {Partition[]} partitions
 * @property {VolumeReport[]} volumes
 */

/** @typedef {{ before: Effort, after: Effort }} Change */

/**
 * @typedef {object} VolumeOutlook
 * @property {number} moves
 * @property {number} blocksMoved
 * @property {Change[]} files
 * @property {(Pin & { files: number[] })[]} kept The files that stay, by the reason
 * @property {boolean} unwritableBam Nothing can move, since the BAM could not follow
 * @property {boolean} unreadBam The cause of that is a sector that the dump could not read
 * @property {boolean} notWorthTheRisk Nothing moves: `caution`, and under a second to gain
 * @property {boolean} mayBringOwnLoader If so, times for LOAD may say little
 * @property {OwnLoader | null} ownLoader
 */
/** @typedef {Change & VolumeOutlook} VolumeForecast */

/**
 * @typedef {object} Advice What a plan means for a loader that it was not made for
 * @property {"slower" | "better-choice"} kind
 * @property {Loader} loader
 * @property {number} percent More time than now; or less than after this plan, if it were chosen
 * @property {string} text
 */

/**
 * @typedef {object} Forecast What a plan will do
 * @property {string} summary In plain words
 * @property {string[]} notes The sentences of the summary that follow its figures
 * @property {Effort} before
 * @property {Effort} after
 * @property {number} blocksMoved
 * @property {number} orphansFreed
 * @property {Trial | null} trial Null if the plan was made without one
 * @property {OwnLoader | null} ownLoader If the test drive saw one
 * @property {VolumeForecast[]} volumes In the order of the report, as are their files
 */

/**
 * @typedef {object} Step
 * @property {number} volume
 * @property {Address} from
 * @property {Address} to
 * @property {number | null} file A position in the volume's `files`; null for a directory block
 * @property {boolean} exchange No block was free, so the one at `to` has gone to `from`
 * @property {(Address & { offset: number })[]} pointers The places rewritten
 */

/**
 * @typedef {object} Moves All steps of a plan in columns. Blocks are numbered as in a BlockMap.
 * @property {Int32Array} volume
 * @property {Int32Array} from
 * @property {Int32Array} to
 * @property {Int32Array} link The first block in which a pointer is rewritten
 */

/**
 * @typedef {object} Track
 * @property {number} track
 * @property {number} sectors
 * @property {number} firstBlock The number of its sector 0
 * @property {number} cylinder
 * @property {number} side
 */

/**
 * @typedef {object} BlockMap What each block of a volume is, in columns
 * @property {Track[]} tracks
 * @property {number} directoryTrack
 * @property {("unowned" | "system" | "directory" | "partition" | "file")[]} roles
 * @property {Pin[]} pins
 * @property {Int32Array} role A position in `roles`
 * @property {Int32Array} pin A position in `pins`; 0 for none
 * @property {Int32Array} owner A position in the volume's `files`; -1 for none
 * @property {Int32Array} order The block's position in its file, or among the directory blocks
 */

/**
 * @typedef {object} Trial What the test drive saw
 * @property {"own-loader" | "dos" | "lost" | "not-tried"} outcome
 * @property {string | null} reason Why it was lost or not tried, or ended early
 * @property {string} summary In plain words
 * @property {number} seconds Emulated, from LOAD on
 * @property {boolean} hidesLoader There are signs of drive code, but no loader was seen at work
 * @property {number | null} readingSeconds Of the disk's own loader, pauses left out
 * @property {number} blocksRead Different blocks that the disk's own code read
 * @property {{ technique: string, secondsPerBlock: number } | null} loader
 * @property {number[]} filesRead Positions in the volume's `files`, in the order read
 * @property {number[]} filesByNumber
 */

/**
 * @typedef {object} OwnLoader What a plan does for the disk's own loader
 * @property {number} before Seconds of reading, measured in the test drive
 * @property {number} after The same in a boot of the result
 * @property {boolean} moved Whether files that it reads are moved
 * @property {boolean} tuned They stay, since no layout made it 2% faster
 */

/**
 * @typedef {object} TrialProgress
 * @property {number} boot 1 for the disk as it stands; the later ones try layouts
 * @property {number} seconds Emulated, within this boot
 * @property {number} limit When this boot will end at the latest, as far as is known
 * @property {(Address & { seconds: number, by: "dos" | "own" })[]} reads Since the last report
 * @property {string} learned In a line
 */

/** @typedef {{ onProgress?: (progress: TrialProgress) => void }} Watching */

/**
 * @typedef {object} TimelineOptions
 * @property {Loader | LoaderAlias | "own"} [loader] `own` replays the test drive, with all its files
 * @property {number} [volume]
 * @property {number} [file] Without it, all files in turn
 */

/**
 * @typedef {object} TimelineBlock The times are seconds. From `done` on, the drive is sending.
 * @property {number} track
 * @property {number} sector
 * @property {number | null} file Null for the directory, or a block of no file
 * @property {number} leave The head is free to go for the block
 * @property {number} arrive It is on the track, and waits
 * @property {number} read The block begins
 * @property {number} done It has passed
 */

/**
 * @typedef {object} Timeline A load, moment by moment. Places on a track are in turns, from 0 to 1.
 * @property {Loader | "own"} loader
 * @property {number} seconds As the report gives them
 * @property {number} revolution In seconds
 * @property {{ track: number, cylinder: number, side: number, starts: number[], length: number }[]} tracks
 *   Where each sector begins, and how long one is
 * @property {{ file: number | null, start: number, end: number, angle: number }[]} loads `angle` is
 *   the place under the head at `start`
 * @property {TimelineBlock[]} blocks
 */

/** @typedef {{ ok: boolean, problems: string[] }} Verification */

export {};
