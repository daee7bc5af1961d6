package runfolder

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"

	"xrph/internal/input/manifest"
)

// Digests returns the inputs_digest of a listing, and each entry's own: of its id, file, centre and so on.
func Digests(entries []manifest.Entry) (all string, each []string) {
	sum := sha256.New()
	for _, e := range entries {
		line, _ := json.Marshal(e) // an entry's numbers are finite
		own := sha256.Sum256(line)
		each = append(each, hex.EncodeToString(own[:8]))
		sum.Write(append(line, '\n'))
	}
	return hex.EncodeToString(sum.Sum(nil)), each
}
