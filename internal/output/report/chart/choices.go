package chart

import (
	"encoding/json"
	"html/template"
	"math"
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

// choiceScales are those that a choice has across and upwards.
func (p *Plot) choiceScales(k int) (x, y scale) {
	var values bounds
	for point := range p.points {
		values.include(point.choice(k))
	}
	return p.scalesOf(values, values)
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
	x, y := p.choiceScales(k)
	var places []string
	for point := range p.points {
		if value := point.choice(k); finite(value) {
			places = append(places, x.across(value).units())
		} else {
			places = append(places, "-")
		}
	}
	return axisData{x.title(p.Choices[k].Title), p.Choices[k].Hint, x.tickData(), y.tickData(), strings.Join(places, " ")}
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
