//! The arrays that a view writes, and the check of a caller's buffer.

use pyo3::buffer::{ElementType, PyUntypedBuffer};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyMemoryView;

use crate::splits::Form;

/// The type of an array, and the length of its rows if it has two dimensions.
#[derive(Clone, Copy)]
pub struct Layout {
    /// NumPy's letter: `i`, `u` or `f`.
    pub kind: char,
    pub bytes: usize,
    pub row: Option<usize>,
}

/// Evaluates `$body` with `$number` as the type of a layout, and else `$otherwise`.
macro_rules! with_number {
    ($layout:expr, $number:ident => $body:expr, $otherwise:expr) => {
        with_number!(@ $layout, $number, $body, $otherwise,
            'i' 1 i8, 'i' 2 i16, 'i' 4 i32, 'i' 8 i64, 'u' 1 u8, 'u' 2 u16, 'u' 4 u32, 'u' 8 u64,
            'f' 4 f32, 'f' 8 f64)
    };
    (@ $layout:expr, $number:ident, $body:expr, $otherwise:expr, $($kind:literal $bytes:literal $type:ty),*) => {
        match ($layout.kind, $layout.bytes) {
            $(($kind, $bytes) => {
                type $number = $type;
                $body
            })*
            _ => $otherwise,
        }
    };
}
pub(super) use with_number;

impl Layout {
    pub fn item_bytes(self) -> usize {
        self.bytes * self.row.unwrap_or(1)
    }

    pub fn form(self) -> Form {
        Form { float: self.kind == 'f', bytes: self.bytes }
    }

    /// The buffer of `out`, if it has this layout and can be written in one run.
    pub fn admit(self, out: &Bound<'_, PyAny>) -> PyResult<PyUntypedBuffer> {
        let wrong_shape = || -> PyResult<PyErr> {
            let shape = PyMemoryView::from(out)?.getattr("shape")?;
            Ok(PyValueError::new_err(format!("{}; its shape is {shape}", self.wanted())))
        };
        let buffer = PyUntypedBuffer::get(out).or_else(|_| match PyMemoryView::from(out) {
            // This supplies strides that an exporter left out. Only a scalar still fails.
            Ok(view) => PyUntypedBuffer::get(&view).or_else(|_| Err(wrong_shape()?)),
            Err(_) => {
                let name = out.get_type().name()?;
                Err(PyTypeError::new_err(format!("{}, not {name}", self.wanted())))
            }
        })?;
        if !self.is_type_of(&buffer) {
            let format = format!("'{}'", buffer.format().to_string_lossy());
            let found = out.getattr("dtype").map_or(format, |dtype| dtype.to_string());
            return Err(PyTypeError::new_err(format!("{}; its type is {found}", self.wanted())));
        }
        if buffer.shape().get(1..) != Some(self.row.as_slice()) {
            return Err(wrong_shape()?);
        }
        let fault = if buffer.readonly() {
            "out is read-only; it must be writable"
        } else if !buffer.is_c_contiguous() {
            "out must be contiguous, row by row, as numpy.empty makes it"
        } else if buffer.len_bytes() > 0 && !buffer.buf_ptr().addr().is_multiple_of(self.bytes) {
            "out must be aligned for its type, as numpy.empty makes it"
        } else {
            return Ok(buffer);
        };
        Err(PyValueError::new_err(fault))
    }

    fn is_type_of(self, buffer: &PyUntypedBuffer) -> bool {
        let kind = match ElementType::from_format(buffer.format()) {
            ElementType::SignedInteger { .. } => 'i',
            ElementType::UnsignedInteger { .. } => 'u',
            ElementType::Float { .. } => 'f',
            _ => return false,
        };
        let foreign: &[u8] = if cfg!(target_endian = "little") { b">!" } else { b"<" };
        (kind, buffer.item_size()) == (self.kind, self.bytes)
            && !buffer.format().to_bytes().iter().any(|byte| foreign.contains(byte))
    }

    fn wanted(self) -> String {
        let kind = match self.kind {
            'i' => "int",
            'u' => "uint",
            _ => "float",
        };
        let row = self.row.map_or(String::new(), |length| format!(" {length}"));
        format!("out must be an array of {kind}{} with shape (k,{row})", 8 * self.bytes)
    }
}
