package manifest

// Cross describes a design in which every policy meets the same futures.
// A scenario's number is future × Policies + policy.
type Cross struct {
	Futures  int64 `json:"futures"`
	Policies int64 `json:"policies"`
	// Columns are those of `results` that make a policy.
	Columns []string `json:"columns"`
}
