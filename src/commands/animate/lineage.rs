//! Lines of the studio's family tree.

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};
use lifeform_formbuild::Genome;
use lifeform_genomes::Script;
use lifeform_history::{Node, Store, Tree, data_folder};

use crate::output::{print, say};

const ID_DIGITS: usize = 8;

/// The genomes from a form's oldest ancestor down to the form itself. After a marriage the line goes
/// back through the first parent.
pub(super) fn genomes(form: &str, generations: Option<u32>) -> Result<Vec<Genome>> {
    let tree = load()?;
    let youngest = find(&tree, form)?;
    let length = generations.map_or(usize::MAX, |generations| (generations as usize).saturating_add(1));
    let mut line: Vec<_> = tree.lineage(youngest.id).take(length).collect();
    line.reverse();
    line.dedup_by(|node, parent| node.script == parent.script);
    // The studio keeps drafts, even those with mistakes.
    let parse = |node: &&Node| {
        let genome = Script::new(&node.name, &*node.script).parse();
        genome
            .inspect_err(|_| {
                say(format_args!("warning: form {} has mistakes, and is left out", short_id(node)))
            })
            .ok()
    };
    let genomes: Vec<_> = line.iter().filter_map(parse).collect();
    ensure!(
        genomes.len() > 1,
        "form {} has no ancestor to morph from; breed from it in the studio",
        short_id(youngest)
    );
    Ok(genomes)
}

/// Prints the current form, the favourites, and every form that has no child.
pub(super) fn list() -> Result<()> {
    let tree = load()?;
    let parents: HashSet<_> = tree.nodes().iter().flat_map(|node| &node.parents).collect();
    print(|out| {
        writeln!(out, "{:ID_DIGITS$}  generation  name", "id")?;
        for node in tree.nodes() {
            let marks =
                [(tree.last_visited() == Some(node.id), "  current"), (node.is_favourite, "  favourite")];
            let marks: String = marks.iter().filter(|(is_so, _)| *is_so).map(|(_, mark)| *mark).collect();
            if !marks.is_empty() || !parents.contains(&node.id) {
                writeln!(
                    out,
                    "{}  {:>10}  {}{marks}",
                    short_id(node),
                    node.generation,
                    node.name.escape_debug()
                )?;
            }
        }
        Ok(())
    })
}

fn load() -> Result<Tree> {
    let folder =
        data_folder().context("there is no folder for the history; set LIFEFORM_DATA")?.join("history");
    let (tree, problems) = Store::new(&folder).load();
    problems.iter().for_each(|problem| say(format_args!("warning: {problem}")));
    ensure!(
        !tree.nodes().is_empty(),
        "there is no family tree in {}; breed some forms in the studio first",
        folder.display()
    );
    Ok(tree)
}

fn find<'a>(tree: &'a Tree, form: &str) -> Result<&'a Node> {
    const HINT: &str = "`lifeform animate --lineages` lists the ids";
    let mut nodes = tree.nodes().iter();
    match form {
        "current" => tree.last_visited().and_then(|id| tree.get(id)).context("there is no current form"),
        "favourite" | "favorite" => nodes
            .rfind(|node| node.is_favourite)
            .context("there is no favourite; press F on a form in the studio"),
        _ => match nodes.filter(|node| String::from(node.id).starts_with(form)).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => {
                bail!("--lineage takes current, favourite or an id, and no id begins with `{form}`; {HINT}")
            }
            _ => bail!("several ids begin with `{form}`; {HINT}"),
        },
    }
}

fn short_id(node: &Node) -> String {
    String::from(node.id).chars().take(ID_DIGITS).collect()
}
