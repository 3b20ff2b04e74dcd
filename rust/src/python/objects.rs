//! Items as Python objects.

use once_cell::race::OnceBox;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, ffi};

use super::layout::Layout;
use crate::items::{Format, Items, for_each_element};
use crate::{Cycle, Options};

/// Whether a tuple that nobody else holds may be filled anew. From CPython 3.14 on it remembers its
/// hash, and without the GIL a count of one does not prove that no other thread can reach it.
const REUSES_TUPLES: bool = cfg!(not(any(Py_3_14, Py_GIL_DISABLED)));

/// A stream of items, and what it takes to make objects of them quickly.
pub struct Objects {
    pub items: Items,
    pub cycle: Cycle,
    options: Options,
    small_ints: &'static [Py<PyInt>; 256],
    digits: Vec<u8>,
    /// The last two subsets, where tuples are reused.
    given: [Option<Py<PyAny>>; 2],
}

impl Objects {
    pub fn new(
        py: Python<'_>,
        cycle: &Cycle,
        count: u64,
        format: Format,
        options: Options,
    ) -> Self {
        // No thread waits for another to fill this, so a forked child cannot either.
        static SMALL_INTS: OnceBox<[Py<PyInt>; 256]> = OnceBox::new();
        let small_ints = SMALL_INTS
            .get_or_init(|| Box::new(std::array::from_fn(|i| PyInt::new(py, i).unbind())));
        let items = py.detach(|| Items::new(cycle, count, format, options));
        let (cycle, digits, given) = (cycle.clone(), Vec::new(), [None, None]);
        Self { items, cycle, options, small_ints, digits, given }
    }

    pub fn move_to(&mut self, cycle: &Cycle, count: u64) {
        self.items = Items::new(cycle, count, self.items.format(), self.options);
    }

    pub fn layout(&self) -> PyResult<Layout> {
        let (bytes, n) = (self.items.alignment(), self.cycle.n());
        let row = match self.items.format() {
            Format::Masks if n > 31 => {
                return Err(PyValueError::new_err(format!(
                    "arrays of masks are uint64, which holds n up to 31, not {n}; \
                     iterate over the masks, or take arrays of combinations()"
                )));
            }
            Format::Flips | Format::Masks => None,
            _ => Some(self.items.item_bytes() / bytes),
        };
        Ok(Layout { kind: 'u', bytes, row })
    }

    /// The next item, as the view of its format yields it.
    #[inline(always)]
    pub fn next<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let item = match self.items.format() {
            Format::Flips | Format::FlipLines => {
                return Ok(self.items.step().map(|flip| self.int(py, flip)));
            }
            Format::Swaps => return self.swap(py),
            Format::Subsets | Format::SubsetLines => self.subset(py)?,
            Format::Masks => self.mask(py)?,
            _ => self.bits(py)?,
        };
        Ok(self.items.step().map(|_| item))
    }

    #[inline(always)]
    fn int<'py>(&self, py: Python<'py>, value: usize) -> Bound<'py, PyAny> {
        match self.small_ints.get(value) {
            Some(small) => small.bind(py).clone().into_any(),
            None => PyInt::new(py, value).into_any(),
        }
    }

    fn swap<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let holds_zero = self.items.limbs()[0] & 1 == 1;
        let swap = self.items.step().map(|flip| if holds_zero { [0, flip] } else { [flip, 0] });
        swap.map(|swap| Ok(PyTuple::new(py, swap.map(|element| self.int(py, element)))?.into_any()))
            .transpose()
    }

    /// A loop holds one item while it asks for the next. So the tuple before that is usually ours
    /// alone, and is used again, as those of `itertools` are.
    #[inline(always)]
    fn subset<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (length, mut at) = (self.cycle.n() as ffi::Py_ssize_t + 1, 0);
        self.given.swap(0, 1);
        // SAFETY: a reference keeps the object alive. `PyTuple_New` returns a new one, or null with
        // an error set.
        let tuple = unsafe {
            match self.given[0].take().map(|tuple| tuple.into_bound(py)) {
                Some(tuple) if ffi::Py_REFCNT(tuple.as_ptr()) == 1 => tuple,
                _ => Bound::from_owned_ptr_or_err(py, ffi::PyTuple_New(length))?,
            }
        };
        for_each_element(self.items.limbs(), |element| {
            assert!(at < length);
            // SAFETY: nobody else has the tuple. It takes the new reference, and gives up the old
            // one, which is null or an int.
            unsafe {
                let old = ffi::PyTuple_GET_ITEM(tuple.as_ptr(), at);
                ffi::PyTuple_SET_ITEM(tuple.as_ptr(), at, self.int(py, element).into_ptr());
                ffi::Py_XDECREF(old);
            }
            at += 1;
        });
        assert!(at == length);
        if REUSES_TUPLES {
            self.given[0] = Some(tuple.clone().unbind());
        }
        Ok(tuple)
    }

    fn mask<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        if let [limb] = self.items.limbs() {
            return limb.into_bound_py_any(py);
        }
        let bytes: Vec<u8> =
            self.items.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bytes), "little"))
    }

    fn bits<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.digits.clear();
        self.digits.extend(self.items.row().iter().map(|bit| b'0' | bit));
        Ok(PyString::from_bytes(py, &self.digits)?.into_any())
    }
}
