package proto

import (
	"cmp"
	"slices"
)

// MaxRunning is the most scenarios that a Presence or an Announcement names.
const MaxRunning = 5

// Longest returns the scenarios that have run for longest, that one first, and each of them once.
func Longest(all []*Running) []*Running {
	slices.SortFunc(all, func(a, b *Running) int { return cmp.Compare(b.GetNanos(), a.GetNanos()) })
	var longest []*Running
	for _, running := range all {
		listed := slices.ContainsFunc(longest, func(r *Running) bool { return r.GetScenario() == running.GetScenario() })
		if !listed && len(longest) < MaxRunning {
			longest = append(longest, running)
		}
	}
	return longest
}
