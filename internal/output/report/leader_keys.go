package report

import "github.com/ecosweep/ecosweep/internal/input/studyfile"

// leaderKeys are the keys of a study with a leader and a follower that the manifest does not repeat.
type leaderKeys struct {
	follower    *studyfile.Goal // nil for the model's own objective
	pessimistic bool
	choices     []studyfile.Parameter
}

func (r *result) leader() leaderKeys {
	keys := r.spec.Analysis.Keys
	return leaderKeys{keys.Get("follower").Goal(), keys.Get("ties").Is("pessimistic"), keys.Get("leader").Get("choose").Choices()}
}
