package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Name says what the plot shows.
func (p *Plot) Name() string { return p.Y.Title + " against " + p.X.Title }

// SVG draws the plot as a file, with its legend even if it is Small.
func (p *Plot) SVG(title, description string) []byte {
	return p.sheet(title).finish(title, description)
}

func (p *Plot) sheet(title string) *sheet {
	x, y := p.scales()
	width, height := px(640), px(360)
	if p.Small {
		width, height = 460, 260
	}
	s, labels := newSheet(width, title), y.longestLabel()
	s.legend(p.keys())
	for k := range p.Choices { // there must be room for whichever the reader takes
		_, other := p.choiceScales(k)
		labels = max(labels, other.longestLabel())
	}
	left := sheetMargin + titleRoom + px(labels)*textSize*charWidth + 8
	b := box{left, s.used + 10, width - left - 2*sheetMargin, height}
	s.addf(`<g class="frame" data-box="%v %v %v %v">`, b.left, b.top, b.width, b.height)
	s.axes(b, x, y)
	s.shapes(p, b, x, y)
	s.marks(p, b, x, y)
	s.xTitle(b, x.title(p.X.Title))
	s.yTitle(b, sheetMargin, y.title(p.Y.Title))
	s.addf(`</g>`)
	s.used = b.bottom() + tickRoom + titleRoom
	return s
}

func (s *sheet) axes(b box, x, y scale) {
	for i, tick := range y.ticks {
		s.line("rule y", ruleColour, b.left, b.y(y.down(tick)), b.right(), b.y(y.down(tick)))
		s.yTick(b, y.down(tick), y.labels[i])
	}
	s.xAxis(b, x)
	s.line("base", baseColour, b.left, b.bottom(), b.right(), b.bottom())
	s.line("base", baseColour, b.left, b.top, b.left, b.bottom())
}

func (s *sheet) xAxis(b box, x scale) {
	roomy := px(len(x.ticks)*(x.longestLabel()+2))*textSize*charWidth <= b.width
	for i, tick := range x.ticks {
		s.line("rule x", ruleColour, b.x(x.across(tick)), b.top, b.x(x.across(tick)), b.bottom())
		if roomy || !x.optional(i) {
			s.xTick(b, x.across(tick), x.labels[i])
		}
	}
}

func (s *sheet) shapes(p *Plot, b box, x, y scale) {
	place := func(point Point) string { return fmt.Sprint(b.x(x.across(point.X)), " ", b.y(y.down(point.Y))) }
	for _, bin := range p.bins {
		left, top := b.x(x.across(bin.from)), b.y(y.down(bin.count))
		s.rect(box{left, top, b.x(x.across(bin.to)) - left, b.bottom() - top}, outline(palette[0], "#ffffff", 1))
	}
	for _, band := range p.Bands {
		s.addf(`<path d="%s" %s/>`, path(band.outline(), place), bandPaint(1))
	}
	for i, series := range p.Series {
		if len(series.Line) < 2 {
			continue
		}
		weight := template.HTML(`stroke-width="2"`)
		if series.Faint {
			weight = `stroke-width="1" stroke-opacity="0.25"`
		}
		s.addf(`<path d="%s" fill="none" stroke="%s" %s stroke-linejoin="round"%s/>`,
			path(series.Line, place), palette[series.Colour%Colours], weight, p.lineAttribute(i))
	}
}

// bandPaint is the colour of so many bands on top of each other.
func bandPaint(layers int) template.HTML {
	return template.HTML(fmt.Sprintf(`fill="%s" fill-opacity="%.2f"`, palette[0], 0.02+0.14*float64(layers)))
}

func (s Series) paint() template.HTML {
	switch {
	case s.Faint:
		return fill(palette[s.Colour%Colours]) + ` fill-opacity="0.45"`
	case s.Hollow:
		return outline("#ffffff", baseColour, 1.5)
	}
	return fill(palette[s.Colour%Colours])
}

func (s *sheet) marks(p *Plot, b box, x, y scale) {
	mark := func(point Point, number int, radius string, paint template.HTML, shift int) {
		if !point.drawn() {
			return
		}
		left, top := b.x(x.across(point.X)), b.y(y.down(point.Y))
		s.addf(`<circle cx="%v" cy="%v" r="%s" %s%s/>`, left, top, radius, paint, p.pointAttribute(number))
		if point.Label != "" {
			side, shift := labelSide(x.across(point.X), shift)
			s.addf(`<text x="%v" y="%v" dx="%d" dy="%d" text-anchor="%s" font-weight="bold"%s>%s</text>`,
				left, top, shift, centred, side, p.pointAttribute(number), point.Label)
		}
	}
	for i, series := range p.Series {
		for k, point := range series.Points {
			mark(point, p.firstPoint(i)+len(series.Line)+k, series.radius(), series.paint(), markShift)
		}
	}
	for k, landmark := range p.Landmarks {
		mark(landmark, p.firstPoint(len(p.Series))+k, "7", outline("none", accent, 3), landmarkShift)
	}
}

// Data has a row for each point that is marked or that a line or a band passes through, or for each bin.
func (p *Plot) Data() *frame.Frame {
	if p.bins != nil {
		d := newData(nil, p.X.Title+", from", p.X.Title+", to", p.Y.Title)
		for _, b := range p.bins {
			d.add(nil, b.from, b.to, b.count)
		}
		return d.Frame
	}
	titles := []string{p.X.Title, p.Y.Title}
	var others []int
	for k, choice := range p.Choices {
		if !slices.Contains(titles[:2], choice.Title) {
			titles, others = append(titles, choice.Title), append(others, k)
		}
	}
	d := newData([]string{"series", "label"}, titles...)
	add := func(series string, point Point) {
		values := []float64{point.X, point.Y}
		for _, k := range others {
			values = append(values, point.choice(k))
		}
		d.add([]string{series, point.Label}, values...)
	}
	for _, series := range p.Series {
		for _, point := range series.vertices() {
			add(series.dataName(), point)
		}
	}
	for _, band := range p.Bands {
		for edge, values := range [][]float64{band.Low, band.High} {
			for i, x := range band.X {
				add(band.Name+[]string{", lower edge", ", upper edge"}[edge], Point{X: x, Y: values[i]})
			}
		}
	}
	for _, landmark := range p.Landmarks {
		add("", landmark)
	}
	return d.withoutBlankTexts()
}

func (s Series) dataName() string {
	return cmp.Or(s.Source, s.Name)
}

// vertices lists the line's points, then the marks that are not among them.
func (s Series) vertices() []Point {
	points, onLine := slices.Clone(s.Line), map[[2]float64]int{}
	for i, point := range s.Line {
		onLine[[2]float64{point.X, point.Y}] = i
	}
	for _, point := range s.Points {
		if at, present := onLine[[2]float64{point.X, point.Y}]; present {
			points[at] = point
		} else if point.drawn() {
			points = append(points, point)
		}
	}
	return points
}
