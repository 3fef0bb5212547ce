//! Walks the elements that a viewer would draw, and gathers the filled shapes.
//!
//! It also writes them as plain SVG, with the numbers as they were written and nothing else: no styles,
//! no references. That text reads back as the same drawing, and within the same limits.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use roxmltree::Node;

use super::css::StyleSheet;
use super::element::{Element, SVG_NAMESPACE};
use super::length::Viewport;
use super::property::is_one_of;
use super::style::{Inherited, Paint, Properties};
use super::subpath::{OpenPaths, Subpath};
use super::view::View;
use super::{shape, transform};
use crate::limits::{MAX_DRAWING_BYTES, MAX_DRAWING_SEGMENTS, MAX_NESTING};
use crate::proof::region::{Drawing, Figure, FillRule, Transform};
use crate::quote::excerpt;
use crate::read::filter::Filter;
use crate::read::property::Property;
use crate::read::read_as::ReadAs;
use crate::read::{DrawingFeature, DrawingProblem};
use crate::read::{ReadError, TextProblem};

/// Visiting a node or placing a segment counts as this much work, where a byte of an attribute counts as 1.
const STEP_WORK: usize = 8;

/// The cap on work. Reading plain SVG takes at most its length, and a step for each segment, which is less.
const MAX_WORK: usize = 2 * MAX_DRAWING_BYTES;

/// A style sheet may be written or linked in this namespace too.
const XHTML_NAMESPACE: &str = "http://www.w3.org/1999/xhtml";

type Attributes<'a> = Vec<(&'static str, &'a str)>;

/// The filled shapes in an element, if it has any.
type Found = Result<Option<Drawing>, ReadError>;

pub struct Walk<'a> {
    sheet: StyleSheet,
    by_id: HashMap<&'a str, Element<'a>>,
    /// The elements that are being read, from the root down.
    open: Vec<Element<'a>>,
    work: usize,
    segments: usize,
    /// The plain SVG, and the number of its elements that are open.
    pub plain: String,
    depth: usize,
    /// Where each feature was first met.
    pub features: BTreeMap<DrawingFeature, Node<'a, 'a>>,
    pub filter: Filter<'a>,
    /// If it is set, shapes count by their outlines, whether they are filled or stroked.
    kind: Option<ReadAs>,
    /// The transforms of the elements that are being read, from the root down.
    transforms: Vec<Transform>,
    /// What is left to be joined, if an area is asked for.
    pub open_paths: OpenPaths,
}

/// What the surroundings of an element give it.
#[derive(Clone, Copy)]
struct Context<'a, 'b> {
    inherited: Inherited,
    viewport: &'b Viewport,
    /// The `use` that refers to this very element.
    user: Option<Element<'a>>,
    /// What the innermost `use` around it refers to.
    original: Option<Element<'a>>,
}

impl<'a> Walk<'a> {
    /// Gathers what holds for the whole file: ids and style sheets.
    pub fn new(root: Element<'a>, filter: Filter<'a>, kind: Option<ReadAs>) -> Self {
        let mut sheet = StyleSheet::default();
        let mut by_id = HashMap::new();
        let mut features = BTreeMap::new();
        for node in root.node().document().descendants() {
            let mut meet = |feature| _ = features.entry(feature).or_insert(node);
            let is_foreign_sheet = ["style", "link"].iter().any(|name| node.has_tag_name((XHTML_NAMESPACE, *name)));
            if is_foreign_sheet || node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
                meet(DrawingFeature::Css);
            }
            let Some(element) = Element::new(node) else { continue };
            if let Some(id) = element.value("id") {
                by_id.entry(id).or_insert(element);
            }
            match element.name() {
                "style" => {
                    let text: String = node.children().filter(Node::is_text).filter_map(|text| text.text()).collect();
                    let is = |name, values| is_one_of(element.value(name).unwrap_or_default().trim(), values);
                    if !(is("type", &["", "text/css"]) && is("media", &["", "all", "screen"]) && sheet.add(&text)) {
                        meet(DrawingFeature::Css);
                    }
                }
                "script" | "set" | "animate" | "animateTransform" | "animateMotion" => meet(DrawingFeature::Animation),
                _ => {}
            }
        }
        Self {
            sheet,
            by_id,
            open: Vec::new(),
            work: 0,
            segments: 0,
            plain: String::new(),
            depth: 0,
            features,
            filter,
            kind,
            transforms: Vec::new(),
            open_paths: OpenPaths::default(),
        }
    }

    pub fn root(&mut self, root: Element<'a>) -> Found {
        let viewport = &Viewport::default();
        self.visit(root, Context { inherited: Inherited::INITIAL, viewport, user: None, original: None })
    }

    fn meet(&mut self, feature: DrawingFeature, element: Element<'a>) {
        self.features.entry(feature).or_insert(element.node());
    }

    fn spend(&mut self, work: usize, element: Element) -> Result<(), ReadError> {
        self.work += work;
        let is_within =
            self.work <= MAX_WORK && self.plain.len() <= MAX_DRAWING_BYTES && self.segments <= MAX_DRAWING_SEGMENTS;
        if is_within { Ok(()) } else { Err(element.error(DrawingProblem::TooLarge)) }
    }

    fn visit(&mut self, element: Element<'a>, context: Context<'a, '_>) -> Found {
        let is_drawn = match element.name() {
            "svg" | "g" | "a" | "switch" | "use" | "text" | "flowRoot" | "image" | "foreignObject" => true,
            "symbol" => context.user.is_some(),
            name => shape::geometry_attributes(name).is_some(),
        };
        if !is_drawn {
            return Ok(None);
        }
        // The data of an image is never read, and is often long.
        let attributes =
            element.node().attributes().filter(|found| (element.name(), found.name()) != ("image", "href"));
        let mut work = attributes.map(|attribute| attribute.name().len() + attribute.value().len()).sum();
        let properties = Properties::of(element, None, &self.sheet, &mut work);
        // In SVG 2 the copy that `use` makes is a tree of its own. This is at most as much work again.
        if context.original.is_some() && Properties::of(element, context.original, &self.sheet, &mut 0) != properties {
            self.meet(DrawingFeature::SelectorThroughUse, element);
        }
        self.spend(work, element)?;
        if properties.has_unknown() {
            self.meet(DrawingFeature::Css, element);
        }
        let is_hidden =
            properties.is("display", &["none"]) && element.name() != "symbol" || properties.is_transparent();
        if is_hidden || !self.meets_conditions(element) {
            return Ok(None);
        }
        if self.open.len() == MAX_NESTING {
            return Err(element.error(TextProblem::TooDeep));
        }
        let inherited = context.inherited.updated(&properties, |id| self.by_id.contains_key(id));
        let is_root = self.open.is_empty();
        self.open.push(element);
        let context = Context { inherited, ..context };
        let found =
            if is_root { self.outermost(element, context) } else { self.transformed(element, &properties, context) }?;
        self.open.pop();
        let effects = [
            ("clip-path", DrawingFeature::ClipPath),
            ("mask", DrawingFeature::Mask),
            ("filter", DrawingFeature::Filter),
        ];
        for (_, feature) in effects.into_iter().filter(|(name, _)| found.is_some() && properties.has(name)) {
            self.meet(feature, element);
        }
        Ok(found)
    }

    /// No extension is supported, and no language is the reader's.
    fn meets_conditions(&mut self, element: Element<'a>) -> bool {
        let has_language = element.value("systemLanguage").is_some();
        if has_language {
            self.meet(DrawingFeature::Language, element);
        }
        !has_language && element.value("requiredExtensions").is_none()
    }

    /// A transform on the root moves its user units with the drawing, and so changes nothing in them.
    fn outermost(&mut self, root: Element<'a>, context: Context<'a, '_>) -> Found {
        let view = View::of_root(root)?;
        if view.viewport.0.iter().flatten().any(|side| side.sign().is_eq()) {
            return Ok(None);
        }
        let size: &[_] = if root.value("viewBox").is_some() { &["viewBox"] } else { &["width", "height"] };
        let known = |(name, _): &(&str, _)| view.viewport.0[usize::from(*name == "height")].is_some();
        let attributes = [("xmlns", SVG_NAMESPACE)].into_iter().chain(root.written(size).into_iter().filter(known));
        self.wrapped(root, "svg", attributes.collect(), |walk| walk.shown(root, &view, true, context))
    }

    fn transformed(&mut self, element: Element<'a>, properties: &Properties, context: Context<'a, '_>) -> Found {
        let transforms = element.read("transform", transform::transforms)?.unwrap_or_default();
        let content = |walk: &mut Self| walk.content(element, properties, context);
        let found = if transforms.is_empty() {
            content(self)?
        } else if transforms.iter().any(Transform::is_singular) {
            None
        } else {
            self.under(transforms, |walk| walk.wrapped(element, "g", element.written(&["transform"]), content))?
        };
        let geometry = match element.name() {
            "svg" | "symbol" | "use" => &["x", "y", "width", "height"],
            // CSS cannot set its ends.
            "line" => &[][..],
            name => shape::geometry_attributes(name).unwrap_or_default(),
        };
        // A shape that CSS alone gives a form seems empty.
        let matters = found.is_some() || !geometry.is_empty() && context.inherited.fill() != Paint::None;
        match properties.displacement(element, geometry).filter(|_| matters) {
            Some(property) => Err(element.error(DrawingProblem::Displaced(property))),
            None => Ok(found),
        }
    }

    fn content(&mut self, element: Element<'a>, properties: &Properties, context: Context<'a, '_>) -> Found {
        let feature = match element.name() {
            "g" | "a" | "switch" => return self.children(element, context),
            "svg" | "symbol" => return self.inner(element, !properties.is("overflow", &["visible", "auto"]), context),
            "use" => return self.instance(element, context),
            _ if !context.inherited.is_visible => return Ok(None),
            "text" | "flowRoot" => DrawingFeature::Text,
            "image" | "foreignObject" => DrawingFeature::Image,
            _ => return self.figure(element, context),
        };
        self.meet(feature, element);
        Ok(None)
    }

    fn children(&mut self, parent: Element<'a>, context: Context<'a, '_>) -> Found {
        let mut parts = Vec::new();
        for node in parent.node().children() {
            self.spend(STEP_WORK, parent)?;
            let Some(child) = Element::new(node) else { continue };
            parts.extend(self.visit(child, Context { user: None, ..context })?);
            let is_description = matches!(child.name(), "title" | "desc" | "metadata");
            if parent.name() == "switch" && !is_description && self.meets_conditions(child) {
                break;
            }
        }
        Ok((!parts.is_empty()).then(|| Drawing::Group(Vec::new(), parts)))
    }

    /// The children of an element with a view, in their own coordinates.
    fn shown(&mut self, element: Element<'a>, view: &View, is_cut: bool, context: Context<'a, '_>) -> Found {
        let segments_before = self.segments;
        let found = self.children(element, Context { viewport: &view.viewport, ..context })?;
        if let Some((drawing, window)) = found.as_ref().zip(view.window).filter(|_| is_cut)
            && !self.features.contains_key(&DrawingFeature::Overflow)
        {
            self.spend(STEP_WORK * (self.segments - segments_before), element)?;
            if drawing.seems_to_leave(window) {
                self.meet(DrawingFeature::Overflow, element);
            }
        }
        Ok(found)
    }

    /// An `svg` in another, or a `symbol`. A `use` that refers to it may set its size.
    fn inner(&mut self, element: Element<'a>, is_cut: bool, context: Context<'a, '_>) -> Found {
        if let Some((name, _)) = element.written(&["refX", "refY"]).first() {
            return Err(element.error(DrawingProblem::Displaced(name)));
        }
        let sets = |user: &Element, side| user.value(side).is_some_and(|value| value.trim() != "auto");
        let sizers = ["width", "height"].map(|side| context.user.filter(|user| sets(user, side)).unwrap_or(element));
        let Some(view) = View::of_inner(element, sizers, context.viewport)? else { return Ok(None) };
        let fit: &[_] = if element.value("viewBox").is_some() { &["viewBox", "preserveAspectRatio"] } else { &[] };
        let attributes = [
            element.written(&["x", "y"]),
            sizers[0].written(&["width"]),
            sizers[1].written(&["height"]),
            element.written(fit),
            vec![("overflow", "visible")],
        ];
        let content = |walk: &mut Self| walk.shown(element, &view, is_cut, context);
        self.under(vec![view.transform.clone()], |walk| walk.wrapped(element, "svg", attributes.concat(), content))
    }

    fn instance(&mut self, user: Element<'a>, context: Context<'a, '_>) -> Found {
        let Some(link) = user.link() else { return Ok(None) };
        let target = link.strip_prefix('#').and_then(|id| self.by_id.get(id).copied());
        let target = target.ok_or_else(|| user.error(DrawingProblem::Link(excerpt(link))))?;
        if self.open.contains(&target) {
            return Err(user.error(DrawingProblem::Cycle));
        }
        let content =
            |walk: &mut Self| walk.visit(target, Context { user: Some(user), original: Some(target), ..context });
        let shift = user.pair(["x", "y"], context.viewport)?;
        if shift.iter().all(|part| part.sign().is_eq()) {
            return content(self);
        }
        // Unlike `translate`, this takes units.
        let attributes = [user.written(&["x", "y"]), vec![("overflow", "visible")]].concat();
        self.under(vec![Transform::shift(shift)], |walk| walk.wrapped(user, "svg", attributes, content))
    }

    /// Some content under more transforms.
    fn under(&mut self, transforms: Vec<Transform>, content: impl FnOnce(&mut Self) -> Found) -> Found {
        let outer = self.transforms.len();
        self.transforms.extend(transforms);
        let found = content(self)?;
        let transforms = self.transforms.split_off(outer);
        Ok(found.map(|drawing| Drawing::Group(transforms, vec![drawing])))
    }

    /// Whether the filter admits the innermost open element, by its own id, classes or label or by those of a group.
    fn is_admitted(&mut self) -> Result<bool, ReadError> {
        if self.filter.is_empty() {
            return Ok(true);
        }
        let attributes = self.open.iter().flat_map(|element| element.node().attributes());
        let mut properties = Vec::new();
        for attribute in
            attributes.filter(|own| ["id", "class", "label"].contains(&own.name()) || own.name().starts_with("data-"))
        {
            let values = attribute.value().split(|c: char| c.is_whitespace() && attribute.name() == "class");
            properties.extend(values.map(|value| Property::text(attribute.name(), value)));
        }
        self.spend(STEP_WORK * properties.len(), self.open[self.open.len() - 1])?;
        Ok(self.filter.admits_by_any(&properties.chunks(1).collect::<Vec<_>>()))
    }

    fn figure(&mut self, element: Element<'a>, Context { inherited, viewport, .. }: Context<'a, '_>) -> Found {
        if !self.is_admitted()? {
            return Ok(None);
        }
        if inherited.is_stroked() && self.kind.is_none() {
            self.meet(DrawingFeature::Stroke, element);
        }
        if inherited.has_markers() {
            self.meet(DrawingFeature::Marker, element);
        }
        let is_filled = inherited.fill() != Paint::None && (self.kind.is_some() || element.name() != "line");
        if !(is_filled || self.kind.is_some() && inherited.is_stroked()) {
            return Ok(None);
        }
        let subpaths = shape::subpaths(element, viewport)?;
        let segments: usize = subpaths.iter().map(|path| path.segments.len()).sum();
        self.segments += segments * if self.kind == Some(ReadAs::Line) { 2 } else { 1 };
        self.spend(if self.kind == Some(ReadAs::Area) { STEP_WORK * self.transforms.len() } else { 0 }, element)?;
        let (open, rest): (Vec<_>, Vec<_>) =
            subpaths.into_iter().partition(|path| self.kind == Some(ReadAs::Area) && !path.is_closed());
        let contours: Vec<_> = match self.kind {
            Some(ReadAs::Line) => rest.into_iter().map(Subpath::retraced).collect(),
            _ => rest.into_iter().map(Subpath::closed).filter(|contour| !contour.is_flat()).collect(),
        };
        if contours.is_empty() && open.is_empty() {
            return Ok(None);
        }
        self.open_paths.add(&self.transforms, open);
        match inherited.fill() {
            Paint::White => self.meet(DrawingFeature::WhiteFill, element),
            Paint::Unknown => self.meet(DrawingFeature::UnknownFill, element),
            _ => {}
        }
        let mut attributes = element.written(shape::geometry_attributes(element.name()).unwrap_or_default());
        attributes.extend((inherited.rule == FillRule::EvenOdd).then_some(("fill-rule", "evenodd")));
        self.write_tag(element, element.name(), attributes, "/>")?;
        let figure = (!contours.is_empty()).then_some(Drawing::Figure(Figure { rule: inherited.rule, contours }));
        Ok(Some(figure.unwrap_or(Drawing::Group(Vec::new(), Vec::new()))))
    }

    /// Writes an element of the plain SVG around some content, or nothing if that is empty.
    fn wrapped(
        &mut self,
        source: Element,
        name: &str,
        attributes: Attributes,
        content: impl FnOnce(&mut Self) -> Found,
    ) -> Found {
        let length = self.plain.len();
        self.write_tag(source, name, attributes, ">")?;
        self.depth += 1;
        let found = content(self)?;
        self.depth -= 1;
        let _ = write!(self.plain, "</{name}>");
        if found.is_none() {
            self.plain.truncate(length);
        }
        self.spend(0, source)?;
        Ok(found)
    }

    /// Each value has been read as numbers and keywords, so nothing needs escaping.
    fn write_tag(&mut self, source: Element, name: &str, attributes: Attributes, end: &str) -> Result<(), ReadError> {
        if self.depth == MAX_NESTING {
            return Err(source.error(TextProblem::TooDeep));
        }
        let _ = write!(self.plain, "<{name}");
        for (name, value) in attributes {
            let _ = write!(self.plain, " {name}=\"{}\"", value.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        self.plain.push_str(end);
        self.spend(0, source)
    }
}
