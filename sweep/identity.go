package sweep

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

// Identity is what a checkpoint remembers of its study, to tell whether another may resume it.
type Identity struct {
	Study  json.RawMessage   `json:"study"`
	Inputs map[string]string `json:"inputs"`
	Plain  bool              `json:"plain,omitempty"`
	Audit  int               `json:"audit,omitempty"`
}

// Identity describes the study for a checkpoint.
func (s *Study) Identity() Identity {
	return Identity{Study: s.spec.JSON(), Inputs: s.inputHashes(), Plain: s.bundle.Plain, Audit: s.audit}
}

// Equal reports whether the two studies give the same output.
func (now Identity) Equal(before Identity) bool {
	return now.Plain == before.Plain && now.Audit == before.Audit &&
		maps.Equal(now.Inputs, before.Inputs) && maps.Equal(flatten(now.Study), flatten(before.Study))
}

// Changes lists what forbids resuming the earlier study's work. More samples or draws do not, nor does another time limit.
func (now Identity) Changes(before Identity) []string {
	var changes []string
	growing := kinds.Paths(func(kind analysis.Kind) []string { return kind.Growing })
	is, was := flatten(now.Study), flatten(before.Study)
	for _, key := range differing(is, was) {
		if key == "solver.time_limit" {
			continue // what was proven under one limit holds under any
		}
		change := fmt.Sprintf("%s was %s and is now %s", key, orAbsent(was[key]), orAbsent(is[key]))
		more, errMore := strconv.ParseFloat(is[key], 64)
		fewer, errFewer := strconv.ParseFloat(was[key], 64)
		if (key == "scenarios.samples" || slices.Contains(growing, key)) && errMore == nil && errFewer == nil && more > fewer {
			if key != "scenarios.samples" || is["scenarios.design"] != strconv.Quote(design.LHS) {
				continue
			}
			change += " (every scenario of a Latin hypercube depends on its size; random, sobol and morris designs can grow)"
		}
		changes = append(changes, change)
	}
	for _, name := range differing(now.Inputs, before.Inputs) {
		switch {
		case before.Inputs[name] == "":
			changes = append(changes, name+" is new")
		case now.Inputs[name] == "":
			changes = append(changes, name+" is gone")
		default:
			changes = append(changes, name+" has changed")
		}
	}
	if now.Plain != before.Plain {
		changes = append(changes, fmt.Sprintf("--plain was %t and is now %t", before.Plain, now.Plain))
	}
	return changes
}

func orAbsent(value string) string {
	if value == "" {
		return "absent"
	}
	return value
}

func differing(a, b map[string]string) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return a[key] == b[key] })
}

// orderedSections are the mappings of a study whose order changes its results.
var orderedSections = []string{"set", "fix", "measures", "scenarios.vary", "scenarios.cross"}

// flatten maps each value of a study to its path, such as analysis.seed. A list is one value.
func flatten(study json.RawMessage) map[string]string {
	ordered := append(kinds.Paths(func(kind analysis.Kind) []string { return kind.Ordered }), orderedSections...)
	flat := map[string]string{}
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		keys, members := studyfile.Members(value)
		if keys == nil {
			compact, _ := json.Marshal(value) // drops the indentation of a stored copy
			flat[path] = string(compact)
			return
		}
		if slices.Contains(ordered, path) {
			flat[path] = "(" + strings.Join(keys, ", ") + ")"
		}
		for i, key := range keys {
			walk(strings.TrimPrefix(path+"."+key, "."), members[i])
		}
	}
	walk("", study)
	return flat
}
