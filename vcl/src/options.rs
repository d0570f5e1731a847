//! What the caller can choose.

/// How to compile. The letters are Sony's flags.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether the source starts in the new syntax (`-n`).
    pub new_syntax: bool,
    /// Whether loops are pipelined; not with `-L`.
    pub pipelines: bool,
    /// Whether instructions are reordered and paired; not with `-d`.
    pub schedules: bool,
    /// Whether dead code is removed; not with `-P`.
    pub prunes: bool,
    /// Whether accesses through different pointers may meet (`-M`).
    pub cautious_memory: bool,
    /// Whether loads and stores may cross a pointer's step, with their offsets adjusted; not with `-Z`.
    pub adjusts_offsets: bool,
    /// How long to search for each loop's schedule, in steps and not in time. The default is 4 (`-t`).
    pub effort: u32,
    /// Whether the output keeps the source's names in place of registers (`-s`).
    pub keeps_names: bool,
    /// Whether the output is wrapped in a DMA tag and an MPG (`-m`).
    pub wraps_in_packet: bool,
    /// Whether exits and `--cont` set the E bit; not with `-e`.
    pub sets_end_bits: bool,
    /// Whether the output is aligned; not with `-f`.
    pub aligns: bool,
    /// What the labels that are not global start with (`-u`, `-U`).
    pub label_prefix: String,
    /// C macros that stand before the first line, each a name and its text (`-D`).
    pub defines: Vec<(String, String)>,
    /// Files that are read first, for their macros alone (`-imacros`).
    pub macro_files: Vec<String>,
    /// Whether C macros in the arguments of a gasp macro expand before they are pasted (`-G`).
    pub c_macros_first: bool,
    /// Whether gasp macros start in the alternate syntax (`-g+`).
    pub alternate_macros: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            new_syntax: false,
            pipelines: true,
            schedules: true,
            prunes: true,
            cautious_memory: false,
            adjusts_offsets: true,
            effort: 4,
            keeps_names: false,
            wraps_in_packet: false,
            sets_end_bits: true,
            aligns: true,
            label_prefix: String::new(),
            defines: Vec::new(),
            macro_files: Vec::new(),
            c_macros_first: false,
            alternate_macros: false,
        }
    }
}
