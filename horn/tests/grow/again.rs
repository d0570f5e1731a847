//! An unchanged form is not grown again, and a changed one always is.

use std::sync::Arc;

use lifeform_horn::{Form, GrowOptions, restage, stage};

use crate::{form, genome};

const SHELL: &str = "size := 2; spare := cube (3);
arm := horn ribs (9) sphere (size) stack (4) colour (1, 0, 0) bone (0.5) marble (0.5) jitter (0.1);
all := radial (arm, 5) web (2, 0.1) mottle (0.2);";

fn is_shared(earlier: &Arc<Form>, text: &str) -> bool {
    let (genome, options) = (genome(text), GrowOptions::default());
    let (scene, fresh) = (restage(&genome, &options, earlier).unwrap(), stage(&genome, &options).unwrap());
    assert_eq!(
        (scene.camera, scene.lights, scene.background),
        (fresh.camera, fresh.lights, fresh.background)
    );
    let (form, fresh) = (&scene.form, &fresh.form);
    assert_eq!((form.ribs(), form.part_names()), (fresh.ribs(), fresh.part_names()), "{text}");
    assert_eq!((form.primitives(), form.materials()), (fresh.primitives(), fresh.materials()), "{text}");
    Arc::ptr_eq(&scene.form, earlier)
}

#[test]
fn edits_that_leave_the_ribs_alone_share_the_form() {
    let earlier = Arc::new(form(SHELL));
    let edits = [
        ("size :=", "# A comment.\n\nsize   :="),
        ("all :=", "camera (10, 5, 2); background (1, 1, 1); light (0, 0, colour (1, 0, 0)); all :="),
        (":= 2", ":= 1 + 1"),
        ("(9)", "(9.0 [3 to 20])"),
        ("cube (3)", "cube (4)"),
    ];
    for (old, new) in edits {
        assert!(is_shared(&earlier, &SHELL.replace(old, new)), "{new}");
    }
}

#[test]
fn a_change_to_any_number_or_name_grows_it_again() {
    let (earlier, parent) = (Arc::new(form(SHELL)), genome(SHELL));
    for (index, gene) in parent.genes().iter().enumerate() {
        let text =
            parent.text_with_values(&[(index, if gene.value == 0.0 { 1.0 } else { gene.value / 2.0 })]);
        assert_eq!(is_shared(&earlier, &text), !text.contains("cube (3)"), "{text}");
    }
    for (old, new) in [("arm", "leg"), ("bone", "metal"), ("sphere", "cube"), ("size :=", "a := 1; size :=")]
    {
        assert!(!is_shared(&earlier, &SHELL.replace(old, new)), "{new}");
    }
}

#[test]
fn altered_forms_and_other_options_are_not_mistaken() {
    let whole = form(SHELL);
    let altered = [
        whole.thinned(10),
        whole.recoloured(|_, _| [0.0; 3]),
        whole.clone().held(whole.bounds(), -100.0),
        whole.clone().shrunk_from(whole.bounds()),
        whole.clone().swollen(2.0),
    ];
    assert!(altered.into_iter().all(|form| !is_shared(&Arc::new(form), SHELL)));

    let (whole, mut options) = (Arc::new(whole), GrowOptions::default());
    options.buds_at_tips = true;
    assert!(!Arc::ptr_eq(&restage(&genome(SHELL), &options, &whole).unwrap().form, &whole));
    (options.buds_at_tips, options.max_ribs) = (false, 10);
    assert!(restage(&genome(SHELL), &options, &whole).is_err());
}
