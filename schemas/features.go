package schemas

// Features is a row of the features table: a summary of one object's barcode in fixed columns.
// For each class and degree it has the number of intervals, their total and greatest lifetime, and
// the entropy of their lifetimes in nats. Ord1, Ess2 and Rel3 occur in 3D only.
type Features struct {
	Specimen string `parquet:"specimen"`
	Object   int64  `parquet:"object"`

	Ord0Count   int64   `parquet:"ord0_count"`
	Ord0Total   float64 `parquet:"ord0_total"`
	Ord0Max     float64 `parquet:"ord0_max"`
	Ord0Entropy float64 `parquet:"ord0_entropy"`

	Ord1Count   int64   `parquet:"ord1_count"`
	Ord1Total   float64 `parquet:"ord1_total"`
	Ord1Max     float64 `parquet:"ord1_max"`
	Ord1Entropy float64 `parquet:"ord1_entropy"`

	Rel1Count   int64   `parquet:"rel1_count"`
	Rel1Total   float64 `parquet:"rel1_total"`
	Rel1Max     float64 `parquet:"rel1_max"`
	Rel1Entropy float64 `parquet:"rel1_entropy"`

	Rel2Count   int64   `parquet:"rel2_count"`
	Rel2Total   float64 `parquet:"rel2_total"`
	Rel2Max     float64 `parquet:"rel2_max"`
	Rel2Entropy float64 `parquet:"rel2_entropy"`

	Rel3Count   int64   `parquet:"rel3_count"`
	Rel3Total   float64 `parquet:"rel3_total"`
	Rel3Max     float64 `parquet:"rel3_max"`
	Rel3Entropy float64 `parquet:"rel3_entropy"`

	Ess0Count   int64   `parquet:"ess0_count"`
	Ess0Total   float64 `parquet:"ess0_total"`
	Ess0Max     float64 `parquet:"ess0_max"`
	Ess0Entropy float64 `parquet:"ess0_entropy"`

	Ess1Count   int64   `parquet:"ess1_count"`
	Ess1Total   float64 `parquet:"ess1_total"`
	Ess1Max     float64 `parquet:"ess1_max"`
	Ess1Entropy float64 `parquet:"ess1_entropy"`

	Ess2Count   int64   `parquet:"ess2_count"`
	Ess2Total   float64 `parquet:"ess2_total"`
	Ess2Max     float64 `parquet:"ess2_max"`
	Ess2Entropy float64 `parquet:"ess2_entropy"`

	// The Sholl peak is null in the vertex filtration.
	ShollMaxCrossings *int64   `parquet:"sholl_max_crossings"`
	ShollMaxRadius    *float64 `parquet:"sholl_max_radius"`
	EnclosingRadius   float64  `parquet:"enclosing_radius"`
}

// Sholl is a row of the sholl table: the pieces in which one circle, or in 3D one sphere, meets an object.
type Sholl struct {
	Specimen  string  `parquet:"specimen,dict"`
	Object    int64   `parquet:"object"`
	Radius    float64 `parquet:"radius"`
	Crossings int32   `parquet:"crossings"`
}
