package chart

import (
	"encoding/json"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A plot with Choices carries every choice's ticks and every point's place along it, so that the page's
// script moves what is drawn and computes no scale. Points are numbered through each series' Line and
// Points in turn, and then through the Landmarks.

func (p Point) choice(k int) float64 {
	if k >= len(p.Choices) {
		return math.NaN()
	}
	return p.Choices[k]
}

// by returns the plot with two of its Choices on the axes.
func (p *Plot) by(x, y int) *Plot {
	move := func(points []Point) []Point {
		points = slices.Clone(points)
		for i := range points {
			points[i].X, points[i].Y = points[i].choice(x), points[i].choice(y)
		}
		return points
	}
	other := &Plot{X: p.Choices[x], Y: p.Choices[y], Series: slices.Clone(p.Series), Landmarks: move(p.Landmarks), Small: p.Small}
	for i, series := range p.Series {
		other.Series[i].Line, other.Series[i].Points = move(series.Line), move(series.Points)
	}
	return other
}

func (p *Plot) firstPoint(series int) (number int) {
	for _, s := range p.Series[:series] {
		number += len(s.Line) + len(s.Points)
	}
	return number
}

func (p *Plot) pointAttribute(number int) template.HTML {
	if p.Choices == nil {
		return ""
	}
	return template.HTML(` data-point="` + strconv.Itoa(number) + `"`)
}

func (p *Plot) lineAttribute(series int) template.HTML {
	if p.Choices == nil {
		return ""
	}
	first := p.firstPoint(series)
	return template.HTML(` data-line="` + strconv.Itoa(first) + " " + strconv.Itoa(first+len(p.Series[series].Line)) + `"`)
}

// axisData is a choice as figures.js reads it.
type axisData struct {
	Title string `json:"title"`
	Hint  string `json:"hint"`
	// The ticks differ, as an upright axis has more room for labels.
	X []tickData `json:"x"`
	Y []tickData `json:"y"`
	// Places are the points' percentages along the axis, parted by spaces. A missing one is "-".
	Places string `json:"places"`
}

type tickData struct {
	At       float64 `json:"at"`
	Label    string  `json:"label"`
	Optional bool    `json:"optional,omitempty"`
}

func (s scale) tickData() []tickData {
	ticks := []tickData{}
	for i, tick := range s.ticks {
		ticks = append(ticks, tickData{math.Round(float64(s.across(tick))*100) / 100, s.labels[i], s.optional(i)})
	}
	return ticks
}

func (p *Plot) axisData(k int) axisData {
	other := p.by(k, k)
	x, y := other.scales()
	var places []string
	for _, point := range other.points() {
		if point.drawn() {
			places = append(places, x.across(point.X).units())
		} else {
			places = append(places, "-")
		}
	}
	return axisData{x.title(other.X.Title), other.X.Hint, x.tickData(), y.tickData(), strings.Join(places, " ")}
}

// menus writes the lists from which the reader picks the axes. The script uncovers them.
func (m *markup) menus(p *Plot) {
	if p.Choices == nil {
		return
	}
	var axes []axisData
	for k := range p.Choices {
		axes = append(axes, p.axisData(k))
	}
	encoded, _ := json.Marshal(axes) // it holds only texts and finite numbers
	m.addf(`<div class="menus" data-axes="%s" hidden>`, string(encoded))
	for i, shown := range []Axis{p.X, p.Y} {
		m.addf(`<label>%s <select autocomplete="off">`, []string{"Across", "Up"}[i])
		for _, choice := range p.Choices {
			if choice.Title == shown.Title {
				m.addf(`<option selected>%s</option>`, choice.Title)
			} else {
				m.addf(`<option>%s</option>`, choice.Title)
			}
		}
		m.addf(`</select></label>`)
	}
	m.addf(`</div>`)
}
