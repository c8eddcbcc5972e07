package studyfile

import _ "embed" // for Schema

// Schema is the JSON Schema of a study file, for editors. It allows all that Parse does.
// Parse also checks what a schema cannot, such as the order of a range's ends.
//
//go:embed study.schema.json
var Schema string
