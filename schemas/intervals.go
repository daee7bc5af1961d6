package schemas

// Interval is a row of the intervals table: one bar of an object's barcode.
type Interval struct {
	Specimen  string   `parquet:"specimen,dict" json:"specimen"`
	Object    int64    `parquet:"object" json:"object"`
	Component int32    `parquet:"component" json:"component"`
	Class     string   `parquet:"class,dict" json:"class"`
	Degree    int32    `parquet:"degree" json:"degree"`
	Sign      int32    `parquet:"sign" json:"sign"`
	Birth     float64  `parquet:"birth" json:"birth"`
	Death     float64  `parquet:"death" json:"death"`
	Lifetime  float64  `parquet:"lifetime" json:"lifetime"`
	DeathSign int32    `parquet:"death_sign" json:"death_sign"`
	BirthX    float64  `parquet:"birth_x" json:"birth_x"`
	BirthY    float64  `parquet:"birth_y" json:"birth_y"`
	BirthZ    *float64 `parquet:"birth_z" json:"birth_z"`
	DeathX    float64  `parquet:"death_x" json:"death_x"`
	DeathY    float64  `parquet:"death_y" json:"death_y"`
	DeathZ    *float64 `parquet:"death_z" json:"death_z"`
	Cascaded  bool     `parquet:"cascaded" json:"cascaded"`
}

// Boundary is a row of the boundary table: an interval of one boundary curve or surface.
type Boundary struct {
	Interval
	Curve int32 `parquet:"curve" json:"curve"` // within the component; 0 is the exterior
}
