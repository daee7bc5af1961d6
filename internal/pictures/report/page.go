package report

import (
	"crypto/sha256"
	_ "embed" // for the page's files
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed pictures.js
	picturesJS string
	//go:embed page.js
	pageJS string
	//go:embed figures.js
	figuresJS string
	//go:embed map.js
	mapJS string
	//go:embed groups.js
	groupsJS string
	//go:embed collection.js
	collectionJS string
)

// render fills in page.html. Users' text enters only as JSON, whose encoder escapes "<", and the
// scripts put it only in text nodes.
func render(c content) ([]byte, error) {
	data, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	style, script := unixLines(pageCSS), unixLines(picturesJS+figuresJS+mapJS+groupsJS+pageJS+collectionJS)
	policy := fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s; base-uri 'none'; form-action 'none'",
		digest(style), digest(script))
	fill := strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{script}}", script, "{{content}}", string(data))
	return []byte(fill.Replace(pageHTML)), nil
}

// unixLines undoes a Windows checkout's line ends, as a browser does before it checks a digest.
func unixLines(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

// digest names an inline script or style sheet in a content security policy.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
