package report

import (
	"encoding/binary"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// What fits in a tooltip.
const (
	tipDecisions = 8
	tipMeasures  = 4
	tipSettings  = 6
)

// tipBytes bounds the texts of all tips, which only thousands of very long names can reach.
// From there on a tip has just its title.
const tipBytes = 2 << 20

// tips are the page's tooltips, as tips.js reads them. A text or a group that recurs is stored once.
type tips struct {
	Texts []string `json:"texts"`
	// A group is a heading, then names and values in turn, all as places in Texts.
	Groups [][]int `json:"groups"`
	// A tip is its title's place in Texts, then places in Groups.
	Tips [][]int `json:"tips"`

	textAt, groupAt map[string]int
	size            int
}

// tipGroup is some names and their values, under a heading that may be empty.
type tipGroup struct {
	heading string
	entries []string
}

func (g *tipGroup) add(name, value string) { g.entries = append(g.entries, words.Name(name), value) }

func measureTips(columns []*seek.Column, row int64) (group tipGroup) {
	for _, c := range columns {
		if value := c.Float(row); known(value) {
			group.add(c.Name, amount(value, c.Unit))
		}
	}
	return group
}

func settingTips(columns []*seek.Column, row int64) (group tipGroup) {
	for _, c := range head(columns, tipSettings) {
		group.add(c.Name, setting(c, row))
	}
	return group
}

const (
	hintWithDecisions    = "Point at a mark, or use the arrow keys, to see the decisions behind it."
	hintWithoutDecisions = "The study keeps no variables, so pointing shows measures but no decisions."
)

func (r *result) pointingHint() string {
	return pick(r.has("variables"), hintWithDecisions, hintWithoutDecisions)
}

func newTips() *tips {
	// A chart takes 0 to mean no tip.
	return &tips{Tips: [][]int{{}}, textAt: map[string]int{}, groupAt: map[string]int{}}
}

// add returns the number by which a chart refers to the tip.
func (t *tips) add(title string, groups ...tipGroup) int {
	tip := []int{t.text(title)}
	for _, group := range groups {
		if len(group.entries) > 0 && t.size < tipBytes {
			tip = append(tip, t.group(group))
		}
	}
	t.Tips = append(t.Tips, tip)
	return len(t.Tips) - 1
}

func (t *tips) text(text string) int {
	at, seen := t.textAt[text]
	if !seen {
		at = len(t.Texts)
		t.textAt[text], t.Texts = at, append(t.Texts, text)
		escapes := strings.Count(text, "<") + strings.Count(text, ">") + strings.Count(text, "&")
		t.size += len(text) + escapes*len(`\u003c`)
	}
	return at
}

func (t *tips) group(group tipGroup) int {
	places := append([]int{t.text(group.heading)}, each(group.entries, t.text)...)
	var key []byte
	for _, place := range places {
		key = binary.AppendUvarint(key, uint64(place))
	}
	at, seen := t.groupAt[string(key)]
	if !seen {
		at = len(t.Groups)
		t.groupAt[string(key)], t.Groups = at, append(t.Groups, places)
	}
	return at
}
