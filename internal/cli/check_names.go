package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
	"github.com/ecosweep/ecosweep/sweep"
)

// listedFamilies is above the hundred or so that the largest modelling frameworks have.
const listedFamilies = 150

// family is the names that a modelling tool wrote for one indexed variable or constraint.
type family struct {
	pattern, first string
	size           int
}

// groupNames finds the families, in the order of their first names. Brackets tell a name's family.
// Names without them, such as x17 or flow_north_2030, are cut ever shorter until they make a short list.
func groupNames(names []string) []family {
	var families []family
	for _, kept := range []int{wholeName, 100, 4, 3, 2, 1} {
		families = families[:0]
		at, unbracketed := map[string]int{}, 0
		for _, name := range names {
			pattern, bracketed := familyPattern(name, kept)
			if _, known := at[pattern]; !known {
				at[pattern] = len(families)
				families = append(families, family{pattern: pattern, first: name})
				if !bracketed {
					unbracketed++
				}
			}
			families[at[pattern]].size++
		}
		if unbracketed <= listedNames {
			break
		}
	}
	return families
}

const wholeName = 0

// familyPattern cuts a name at its bracket, or else before its first digit or after so many words.
func familyPattern(name string, kept int) (pattern string, bracketed bool) {
	if open := strings.IndexAny(name, "[({"); open >= 0 {
		return name[:open+1] + "*" + map[byte]string{'[': "]", '(': ")", '{': "}"}[name[open]], true
	}
	if kept == wholeName {
		return name, false
	}
	for k, c := range name {
		if '0' <= c && c <= '9' {
			return name[:k] + "*", false
		}
		if k > 0 && strings.ContainsRune("_.-#$@: ", c) {
			kept--
		}
		if kept == 0 {
			return name[:k+1] + "*", false
		}
	}
	return name, false
}

func writeFamilies(text *strings.Builder, variables, rows []string) {
	var grouped bool
	var tailed *family
	for _, list := range []struct {
		title string
		names []string
	}{{"Variables", variables}, {"Rows", rows}} {
		var lines, singles []string
		families := groupNames(list.names)
		for _, f := range families[:min(len(families), listedFamilies)] {
			if f.size == 1 {
				singles = append(singles, f.first)
				continue
			}
			lines = append(lines, fmt.Sprintf("%s\t%s %s, such as %s", f.pattern, words.Int(f.size), strings.ToLower(list.title), f.first))
			grouped = true
			if tailed == nil && !modeldata.Match(f.pattern, f.first) {
				tailed = &f
			}
		}
		lines = append(lines, singles...)
		if more := len(families) - len(lines); more > 0 {
			lines, grouped = append(lines, "and "+words.Int(more)+" more"), true
		}
		writeList(text, list.title, lines, true)
	}
	if grouped {
		text.WriteString("\n--all lists every name, and --find TEXT those that hold a text.\n")
	}
	if tailed != nil {
		fmt.Fprintf(text, "These names go on after their brackets, so end a wildcard with *, as in %s*.\n", tailed.pattern)
	}
}

// findNames lists the names that hold a text.
func findNames(to io.Writer, d sweep.Description, wanted string) error {
	pattern := "*" + strings.ToLower(wanted) + "*"
	matching := func(names []string) []string {
		return slices.DeleteFunc(names, func(name string) bool { return !modeldata.Match(pattern, strings.ToLower(name)) })
	}
	var measures []string
	for _, m := range d.Measures {
		measures = append(measures, m.Name)
	}
	var text strings.Builder
	writeList(&text, "Measures", matching(measures), true)
	writeList(&text, "Variables", matching(d.Variables), true)
	writeList(&text, "Rows", matching(d.Rows), true)
	if text.Len() == 0 {
		return inputerr.Place{}.Errorf("--find: no measure, variable or row has %q in its name", wanted)
	}
	_, err := io.WriteString(to, strings.TrimPrefix(text.String(), "\n"))
	return err
}
