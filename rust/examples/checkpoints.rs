//! Makes the tables of checkpoints that come with the crate: `make checkpoints`.
//!
//! The arguments are a folder, and the n to make tables for. Without any n, it makes them all.

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use middlelevels::index::{SHIPPED, coarse_table};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("usage: checkpoints FOLDER [N ...]")?);
    let mut wanted: Vec<usize> = arguments.map(|n| n.parse()).collect::<Result<_, _>>()?;
    if wanted.is_empty() {
        wanted.extend(SHIPPED);
    }
    for n in wanted {
        let began = Instant::now();
        let table = coarse_table(n, std::thread::available_parallelism()?)?;
        let unfinished = folder.join(format!("{n}.part"));
        std::fs::write(&unfinished, table.to_bytes())?;
        std::fs::rename(&unfinished, unfinished.with_extension("bin"))?;
        println!("n = {n}: {} checkpoints in {:.1?}", table.count(), began.elapsed());
    }
    Ok(())
}
