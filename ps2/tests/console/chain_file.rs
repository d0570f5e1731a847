//! Storing chains.

use lifeform_ps2::chain_file::{ReadError, read, write};
use lifeform_ps2::{Chain, Control, MemoryAddress};

fn chains() -> Vec<Chain> {
    let mut control = Control::default();
    (control.stops_at_irq, control.intermittent, control.answers_interrupts) = (true, true, true);
    vec![
        Chain::new(vec![1; 21], MemoryAddress(16), true).unwrap().with_gif_chain(MemoryAddress(0x8000_0020)),
        Chain::for_gif(vec![], MemoryAddress(48)).unwrap().with_scratchpad(&[7; 16384]).with_control(control),
    ]
}

#[test]
fn chains_come_back_as_they_were() {
    assert_eq!(read(&write(&chains())), Ok(chains()));
}

#[test]
fn a_file_that_is_cut_changed_or_newer_is_refused() {
    let file = write(&chains());
    for length in (8..120).chain([file.len() - 1]) {
        assert_eq!(read(&file[..length]), Err(ReadError::Truncated), "{length}");
    }
    assert_eq!(read(&[&file[..], &[0]].concat()), Err(ReadError::Damaged(file.len())));
    let changes = [
        (0, 0, ReadError::NotAChainFile),
        (8, 2, ReadError::Newer(2)),
        (12, 3, ReadError::Truncated),
        (15, 0xff, ReadError::TooManyChains(0xff00_0002)),
        (16, 0, ReadError::Damaged(16)),
        (17, 1, ReadError::Damaged(16)),
        (31, 0xff, ReadError::Truncated),
    ];
    for (at, byte, error) in changes {
        let mut file = file.clone();
        file[at] = byte;
        assert_eq!(read(&file), Err(error));
    }
}
