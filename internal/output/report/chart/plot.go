package chart

import (
	"html/template"
	"math"
	"slices"
	"strings"
)

// Plot is points, lines, bands and columns on two axes of numbers.
type Plot struct {
	X, Y   Axis
	Series []Series
	Bands  []Band
	// Landmarks are labelled points that stand out.
	Landmarks []Point
	// Small is for one of several side by side, which share a Legend.
	Small bool
	// Choices, if set, are the quantities that a reader may put on either axis. X and Y are among them,
	// each has a value at some point, and the plot has no bands.
	Choices []Axis

	bins []bin
}

// Axis names an axis. Its Hint is a quieter remark.
type Axis struct{ Title, Hint string }

// Point is a place in a plot. One with a missing coordinate is not drawn, and breaks a line.
type Point struct {
	X, Y  float64
	Tip   int
	Label string
	// Choices has its value in each of the plot's Choices.
	Choices []float64
}

// Series is points of one colour. If it has a Name, it is in the legend.
type Series struct {
	Name string
	// Source names it in the plot's data, where its Name does not.
	Source string
	Colour int
	// Points are marked, and a line is drawn through Line.
	Points, Line []Point
	// Faint makes them a backdrop, and Hollow draws rings.
	Faint, Hollow bool
}

// Band is the area between two lines.
type Band struct {
	Name         string
	X, Low, High []float64
}

func (p Point) drawn() bool { return finite(p.X) && finite(p.Y) }

// canvas is a plot that is being drawn.
type canvas struct {
	markup
	x, y scale
}

// HTML draws the plot, or nothing if there is nothing in it.
func (p *Plot) HTML(title string) template.HTML {
	if x, _ := p.bounds(); !x.any {
		return ""
	}
	size := "large"
	if p.Small {
		size = "small"
	}
	c := &canvas{}
	c.x, c.y = p.scales()
	c.menus(p)
	if !p.Small {
		c.legend(p.keys())
	}
	c.axisTitle("y", c.y.title(p.Y.Title), p.Y.Hint)
	c.addf(`<div class="plot %s" style="--labels:%d">`, size, c.y.longestLabel())
	c.beginSVG(p.sheet(title), "chart", p.Name())
	c.axes()
	c.shapes(p)
	c.marks(p)
	c.endSVG()
	c.addf(`</div>`)
	c.axisTitle("x", c.x.title(p.X.Title), p.X.Hint)
	return c.html()
}

func (p *Plot) scales() (x, y scale) { return p.scalesOf(p.bounds()) }

func (p *Plot) scalesOf(across, up bounds) (x, y scale) {
	ticks := 10
	if p.Small {
		ticks = 7
	}
	across, up = across.padded(), up.padded()
	if p.bins != nil {
		up.low = 0
	}
	return newScale(across, ticks, narrowChars), newScale(up, ticks, math.MaxInt)
}

// points visits those of the series, and then the landmarks.
func (p *Plot) points(yield func(*Point) bool) {
	var lists [][]Point
	for _, s := range p.Series {
		lists = append(lists, s.Line, s.Points)
	}
	for _, list := range append(lists, p.Landmarks) {
		for i := range list {
			if !yield(&list[i]) {
				return
			}
		}
	}
}

func (p *Plot) bounds() (x, y bounds) {
	include := func(point Point) {
		if point.drawn() {
			x.include(point.X)
			y.include(point.Y)
		}
	}
	for point := range p.points {
		include(*point)
	}
	for _, b := range p.Bands {
		for _, point := range b.outline() {
			include(point)
		}
	}
	for _, b := range p.bins {
		include(Point{X: b.from})
		include(Point{X: b.to, Y: b.count})
	}
	return x, y
}

// Legend draws the legend alone, or nothing if no series has a name.
func (p *Plot) Legend() template.HTML {
	var m markup
	m.legend(p.keys())
	return m.html()
}

func (p *Plot) keys() (keys []key) {
	for _, s := range p.Series {
		if s.Name != "" && s.Points == nil {
			keys = append(keys, key{"stroke " + colourClass(s.Colour), s.Name, stroke, s.paint()})
		} else if s.Name != "" {
			keys = append(keys, key{"dot " + s.class(), s.Name, dot, s.paint()})
		}
	}
	for i, b := range slices.Backward(p.Bands) {
		keys = append(keys, key{"area" + strings.Repeat(" inner", min(i, 1)), b.Name, square, bandPaint(1 + min(i, 1))})
	}
	return keys
}

// outline goes along the band's lower edge and back along its upper one, where both are known.
func (b Band) outline() []Point {
	var lower, upper []Point
	for i, x := range b.X {
		if finite(b.Low[i]) && finite(b.High[i]) {
			lower, upper = append(lower, Point{X: x, Y: b.Low[i]}), append(upper, Point{X: x, Y: b.High[i]})
		}
	}
	slices.Reverse(upper)
	return append(lower, upper...)
}

func (m *markup) axisTitle(axis, title, hint string) {
	m.addf(`<div class="axis %s">%s`, axis, title)
	if hint != "" {
		m.addf(` <span>%s</span>`, hint)
	}
	m.addf(`</div>`)
}

func (c *canvas) axes() {
	for i, tick := range c.y.ticks {
		c.addf(`<line class="rule y" x2="100%%" y1="%[1]v" y2="%[1]v"/><text class="tick y" x="-8" y="%[1]v">%[2]s</text>`, c.y.down(tick), c.y.labels[i])
	}
	c.verticalRules(c.x)
	c.tickLabels(c.x)
	c.addf(`<line class="base" x2="100%%" y1="100%%" y2="100%%"/>`)
}

func (m *markup) verticalRules(s scale) {
	for _, tick := range s.ticks {
		m.addf(`<line class="rule x" x1="%[1]v" x2="%[1]v" y2="100%%"/>`, s.across(tick))
	}
}

func (m *markup) tickLabels(s scale) {
	for i, tick := range s.ticks {
		m.tickLabel(s.across(tick), s.labels[i], s.optional(i))
	}
}

// tickLabel writes under an axis. One that is optional shows only where the chart is wide.
func (m *markup) tickLabel(x percent, label string, optional bool) {
	class := "tick x"
	if optional {
		class += " roomy"
	}
	m.addf(`<text class="%s" x="%v" y="100%%" dy="17">%s</text>`, class, x, label)
}

// shapes draws what is stretched with the plot. A path cannot be given in percentages.
func (c *canvas) shapes(p *Plot) {
	c.addf(`<svg viewBox="0 0 100 100" preserveAspectRatio="none">`)
	for _, b := range p.bins {
		left, top := c.x.across(b.from), c.y.down(b.count)
		c.addf(`<rect class="bin" x="%s" y="%s" width="%s" height="%s"/>`, left.units(), top.units(), (c.x.across(b.to) - left).units(), (100 - top).units())
	}
	for _, b := range p.Bands {
		c.addf(`<path class="area" d="%s"/>`, path(b.outline(), c.place))
	}
	for i, s := range p.Series {
		if len(s.Line) > 1 {
			c.addf(`<path class="line %s" d="%s"%s/>`, s.class(), path(s.Line, c.place), p.lineAttribute(i))
		}
	}
	c.addf(`</svg>`)
}

func (c *canvas) place(p Point) string { return c.x.across(p.X).units() + " " + c.y.down(p.Y).units() }

func path(points []Point, place func(Point) string) string {
	var path strings.Builder
	command := "M"
	for _, p := range points {
		if !p.drawn() {
			command = "M"
			continue
		}
		path.WriteString(command + place(p))
		command = "L"
	}
	return path.String()
}

func (s Series) class() string {
	switch {
	case s.Faint:
		return "faint " + colourClass(s.Colour)
	case s.Hollow:
		return "hollow " + colourClass(s.Colour)
	}
	return colourClass(s.Colour)
}

// A label stands so many pixels to the side of its mark.
const markShift, landmarkShift = 9, 13

func (c *canvas) marks(p *Plot) {
	mark := func(point Point, number int, radius string, shift int) {
		if !point.drawn() {
			return
		}
		x, y := c.x.across(point.X), c.y.down(point.Y)
		c.addf(`<circle cx="%v" cy="%v" r="%s"%s%s/>`, x, y, radius, tipAttribute(point.Tip), p.pointAttribute(number))
		if point.Label != "" {
			side, shift := labelSide(x, shift)
			c.addf(`<text class="label" x="%v" y="%v" dx="%d" text-anchor="%s"%s>%s</text>`, x, y, shift, side, p.pointAttribute(number), point.Label)
		}
	}
	for i, s := range p.Series {
		c.addf(`<g class="marks %s">`, s.class())
		for k, point := range s.Points {
			mark(point, p.firstPoint(i)+len(s.Line)+k, s.radius(), markShift)
		}
		c.addf(`</g>`)
	}
	for k, l := range p.Landmarks {
		c.addf(`<g class="landmark">`)
		mark(l, p.firstPoint(len(p.Series))+k, "7", landmarkShift)
		c.addf(`</g>`)
	}
}

// labelSide puts a label to the side that has more room. figures.js does the same.
func labelSide(x percent, shift int) (anchor string, dx int) {
	if x > 60 {
		return "end", -shift
	}
	return "start", shift
}

// radius shrinks the marks as they crowd.
func (s Series) radius() string {
	switch n := len(s.Points); {
	case s.Faint || len(s.Line) > 0 && n > 150:
		return "1.5"
	case n > 50:
		return "2.5"
	}
	return "4.5"
}
