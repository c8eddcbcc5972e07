package manifest

// PartialKey marks a table of an unfinished study, in its file's metadata, with PartialNote.
const (
	PartialKey  = "partial"
	PartialNote = "This is a partial result: the points that were not solved yet have no rows. " +
		"Those may be the harder ones, so this is not a fair sample."
)
