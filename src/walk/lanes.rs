//! Eight 32-bit lanes: with AVX2 where the processor has it, and portably elsewhere.

use std::array::from_fn;

/// A lane of a [motion](super::motion) holds a coordinate in this unit, and below it the index of a lane.
pub(super) const UNIT: i32 = 16;
/// Such a lane is negated by this xor and then adding a unit: −t is !t + 1, and the index points to the other half.
const FLIP: i32 = -UNIT | 4;
/// Times a byte, that byte four times.
const EACH_BYTE: i32 = 0x0101_0101;

/// The few operations that the tree needs. Bytes are signed, and the lowest comes first.
pub(super) trait Lanes: Copy {
    fn load(lanes: &[i32; 8]) -> Self;
    fn store(self) -> [i32; 8];
    fn add(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn max_bytes(self, other: Self) -> Self;
    /// All ones in the lanes where it holds, and likewise the next.
    fn equal(self, other: Self) -> Self;
    fn greater(self, other: Self) -> Self;
    /// Lane j becomes the lane that the low three bits of `indices[j]` name.
    fn permute(self, indices: Self) -> Self;
    fn any_negative(self) -> bool;
    /// In every lane, the low bytes of the first four lanes.
    fn narrow(self) -> Self;
    /// The bytes of lane 0 and then those of lane 4, one to a lane.
    fn widen(self) -> Self;
    /// [`moved`](super::motion::moved) in each lane, for motions of four bytes.
    fn moved_bytes(self, objects: Self) -> Self;

    /// Asks for an address to be brought into the cache. It need not be valid.
    #[inline(always)]
    fn prefetch<T>(_: *const T) {}

    #[inline(always)]
    fn splat(value: i32) -> Self {
        Self::load(&[value; 8])
    }

    /// The bits of `ones` where this mask has a one, and otherwise those of `zeros`.
    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        self.and(ones.xor(zeros)).xor(zeros)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Portable([i32; 8]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(i32, i32) -> i32) -> Self {
        Self(from_fn(|j| f(self.0[j], other.0[j])))
    }
}

#[inline(always)]
fn byte(lane: i32, index: usize) -> i32 {
    i32::from((lane >> (8 * index)) as i8)
}

#[inline(always)]
fn from_bytes(byte: impl Fn(usize) -> i32) -> i32 {
    (0..4).fold(0, |lane, index| lane | (byte(index) & 0xff) << (8 * index))
}

/// Defines methods that combine two sets of lanes, each by an expression in `$one` and `$other`.
macro_rules! binary {
    (|$one:ident, $other:ident| $($name:ident: $body:expr,)*) => {$(
        #[inline(always)]
        fn $name(self, $other: Self) -> Self {
            let $one = self;
            $body
        }
    )*};
}

impl Lanes for Portable {
    binary! { |one, other|
        add: one.zip(other, i32::wrapping_add),
        and: one.zip(other, |a, b| a & b),
        or: one.zip(other, |a, b| a | b),
        xor: one.zip(other, |a, b| a ^ b),
        max: one.zip(other, i32::max),
        max_bytes: one.zip(other, |a, b| from_bytes(|j| byte(a, j).max(byte(b, j)))),
        equal: one.zip(other, |a, b| -i32::from(a == b)),
        greater: one.zip(other, |a, b| -i32::from(a > b)),
        permute: one.zip(other, |_, index| one.0[index as usize & 7]),
    }
    #[inline(always)]
    fn load(lanes: &[i32; 8]) -> Self {
        Self(*lanes)
    }
    #[inline(always)]
    fn store(self) -> [i32; 8] {
        self.0
    }
    #[inline(always)]
    fn any_negative(self) -> bool {
        self.0.iter().fold(0, |signs, lane| signs | lane) < 0
    }
    #[inline(always)]
    fn narrow(self) -> Self {
        Self::splat(from_bytes(|j| self.0[j]))
    }
    #[inline(always)]
    fn widen(self) -> Self {
        Self(from_fn(|j| byte(self.0[j & 4], j & 3)))
    }
    #[inline(always)]
    fn moved_bytes(self, objects: Self) -> Self {
        let add_bytes = |a: i32, b: i32| {
            const LOW: i32 = 0x7f * EACH_BYTE;
            (a & LOW).wrapping_add(b & LOW) ^ ((a ^ b) & !LOW)
        };
        let negatives =
            objects.zip(Self::splat(UNIT * EACH_BYTE), |a, unit| add_bytes(a ^ from_bytes(|_| FLIP), unit));
        let chosen = Self(from_fn(|j| {
            let both = (i64::from(negatives.0[j]) << 32 | i64::from(objects.0[j] as u32)).to_le_bytes();
            i32::from_le_bytes(self.0[j].to_le_bytes().map(|index| both[usize::from(index & 7)]))
        }));
        chosen.zip(self, |chosen, frame| add_bytes(chosen, frame & from_bytes(|_| -UNIT)))
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{EACH_BYTE, FLIP, Lanes, UNIT};

    /// To be named only inside a function with `#[target_feature(enable = "avx2")]`.
    #[derive(Clone, Copy)]
    pub(in crate::walk) struct Avx2(__m256i);

    // SAFETY, for every block below: the caller has AVX2, as the type's note
    // requires, the load is of a reference to as many bytes as it reads, and a prefetch cannot fault.
    impl Lanes for Avx2 {
        binary! { |one, other|
            add: Self(unsafe { _mm256_add_epi32(one.0, other.0) }),
            and: Self(unsafe { _mm256_and_si256(one.0, other.0) }),
            or: Self(unsafe { _mm256_or_si256(one.0, other.0) }),
            xor: Self(unsafe { _mm256_xor_si256(one.0, other.0) }),
            max: Self(unsafe { _mm256_max_epi32(one.0, other.0) }),
            max_bytes: Self(unsafe { _mm256_max_epi8(one.0, other.0) }),
            equal: Self(unsafe { _mm256_cmpeq_epi32(one.0, other.0) }),
            greater: Self(unsafe { _mm256_cmpgt_epi32(one.0, other.0) }),
            permute: Self(unsafe { _mm256_permutevar8x32_epi32(one.0, other.0) }),
        }
        #[inline(always)]
        fn load(lanes: &[i32; 8]) -> Self {
            Self(unsafe { _mm256_loadu_si256(lanes.as_ptr().cast()) })
        }
        #[inline(always)]
        fn store(self) -> [i32; 8] {
            unsafe { std::mem::transmute(self.0) }
        }
        #[inline(always)]
        fn any_negative(self) -> bool {
            unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) != 0 }
        }
        #[inline(always)]
        fn prefetch<T>(address: *const T) {
            unsafe { _mm_prefetch(address.cast(), _MM_HINT_T0) }
        }
        #[inline(always)]
        fn narrow(self) -> Self {
            let (twice, low_bytes) =
                (self.permute(Self::load(&[0, 1, 2, 3, 0, 1, 2, 3])), i32::from_le_bytes([0, 4, 8, 12]));
            Self(unsafe { _mm256_shuffle_epi8(twice.0, Self::splat(low_bytes).0) })
        }
        #[inline(always)]
        fn widen(self) -> Self {
            let sources = Self::load(&[0, 1, 2, 3, 0, 1, 2, 3].map(|byte| byte * EACH_BYTE));
            Self(unsafe { _mm256_srai_epi32(_mm256_shuffle_epi8(self.0, sources.0), 24) })
        }
        #[inline(always)]
        fn moved_bytes(self, objects: Self) -> Self {
            let lane_starts = Self::load(&[0, 4, 8, 12, 0, 4, 8, 12].map(|byte| byte * EACH_BYTE));
            let sources = self.and(Self::splat(3 * EACH_BYTE)).or(lane_starts);
            unsafe {
                let chosen = _mm256_shuffle_epi8(objects.0, sources.0);
                let flipped = _mm256_xor_si256(chosen, _mm256_set1_epi8(FLIP as i8));
                let negative = _mm256_add_epi8(flipped, _mm256_set1_epi8(UNIT as i8));
                // Bit 2 of a byte asks for the negative; the blend looks at bit 7.
                let signed = _mm256_blendv_epi8(chosen, negative, _mm256_slli_epi32(self.0, 5));
                Self(_mm256_add_epi8(signed, _mm256_and_si256(self.0, _mm256_set1_epi8(-UNIT as i8))))
            }
        }
    }
}
