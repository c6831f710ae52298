//! Finds the strongly connected components of the graph of imports between sibling modules.

use std::collections::{BTreeMap, BTreeSet};

use super::resolve::Dependency;

type Node<'a> = &'a [String];

/// For each module, the siblings that it imports, each with the first place where it does.
type Graph<'a> = BTreeMap<Node<'a>, BTreeMap<Node<'a>, &'a str>>;

/// For each cycle, a line with its members, and a line for each import between them.
pub fn describe(dependencies: &[Dependency]) -> Vec<String> {
    let graph = sibling_graph(dependencies);
    let reach: BTreeMap<_, _> =
        (graph.keys().map(|&node| (node, reachable(&graph, node)))).collect();
    let leads_to = |from, to| reach.get(from).is_some_and(|nodes| nodes.contains(to));
    let mut cycles = Vec::new();
    for (&node, others) in &reach {
        let members: Vec<Node> = (others
            .iter()
            .copied()
            .filter(|&other| leads_to(other, node)))
        .collect();
        // The first member reports for all.
        if members.first() != Some(&node) {
            continue;
        }
        let names: Vec<String> = members.iter().map(|member| member.join("::")).collect();
        let mut text = format!("import cycle of {}", names.join(", "));
        for from in &members {
            for (to, place) in graph[from].iter().filter(|edge| members.contains(edge.0)) {
                text += &format!("\n    {place}: {} uses {}", from.join("::"), to.join("::"));
            }
        }
        cycles.push(text);
    }
    cycles
}

/// A dependency joins the two siblings at which its modules' paths diverge. One between a module and
/// its own ancestor joins none.
fn sibling_graph<'a>(dependencies: &'a [Dependency]) -> Graph<'a> {
    let mut graph = Graph::new();
    for dependency in dependencies {
        let from = dependency.from;
        for to in &dependency.modules {
            if let Some(depth) = from.iter().zip(to).position(|(a, b)| a != b) {
                let edges = graph.entry(&from[..=depth]).or_default();
                edges.entry(&to[..=depth]).or_insert(&dependency.place);
            }
        }
    }
    graph
}

/// The nodes at the end of a path of one edge or more from `start`.
fn reachable<'a>(graph: &Graph<'a>, start: Node<'a>) -> BTreeSet<Node<'a>> {
    let mut found = BTreeSet::new();
    let mut stack = vec![start];
    while let Some(node) = stack.pop() {
        let next = graph.get(node).into_iter().flat_map(BTreeMap::keys);
        stack.extend(next.filter(|&&next| found.insert(next)));
    }
    found
}
