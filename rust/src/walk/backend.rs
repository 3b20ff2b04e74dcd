//! The choice of instructions, made at run time.

/// The instructions that the engine runs on. All back ends give the same flips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend {
    /// True only where the CPU has been seen to have the features of `with_avx2`.
    avx2: bool,
}

impl Backend {
    /// What every CPU of the target has: SSE2 on x86-64, NEON on AArch64.
    pub const PORTABLE: Self = Self { avx2: false };

    /// The fastest back end that this CPU has.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            let scalar = has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
            Self { avx2: scalar && has!("avx2") }
        }
        #[cfg(not(target_arch = "x86_64"))]
        Self::PORTABLE
    }

    /// `"avx2"` or `"portable"`.
    pub fn name(self) -> &'static str {
        if self.avx2 { "avx2" } else { "portable" }
    }

    /// Runs `work` on this back end. The compiler makes a twin of whatever is inlined into it, so
    /// the closure and its hot callees are marked `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            // SAFETY: `avx2` is set by `detect` alone, which has checked each of these features.
            return unsafe { with_avx2(work) };
        }
        work()
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}
