package xrphcore

import (
	"cmp"
	"math"
	"slices"
)

// A vertex is a point of the surface, in half voxels. Exactly one coordinate is odd: it lies midway
// between a foreground voxel and a background one along that axis.
type vertex [3]int32

func (v vertex) point() Point {
	return Point{float64(v[0]) / 2, float64(v[1]) / 2, float64(v[2]) / 2}
}

// inward returns, for a vertex of a cell of this case, which way along its axis the foreground is.
func (v vertex) inward(code int) int8 {
	lower := v[0]/2 + v[1]/2*2 + v[2]/2*4
	return int8(1 - 2*(code>>lower&1))
}

// cellPoints returns the points whose convex hull is the shape in a cell, a block of 2x2x2 voxel
// centres. Bit x + 2y + 4z of the cell's case is set if that corner is foreground.
func cellPoints(code int) (corners, midpoints []vertex) {
	for i := range 8 {
		if code>>i&1 == 0 {
			continue
		}
		corner := vertex{int32(i & 1 * 2), int32(i & 2), int32(i & 4 / 2)}
		corners = append(corners, corner)
		for axis := range 3 {
			if neighbour := i ^ 1<<axis; code>>neighbour&1 == 0 {
				midpoint := corner
				midpoint[axis] = 1
				midpoints = append(midpoints, midpoint)
			}
		}
	}
	return corners, midpoints
}

// hullFaces returns the faces of the hull that are not on the cell's sides. Those faces hold no
// corner, because the hull fills the cell around each foreground corner. Each is a convex polygon,
// anticlockwise as seen from the background.
func hullFaces(corners, midpoints []vertex) (faces [][]vertex) {
	for i, a := range midpoints {
		for j := i + 1; j < len(midpoints); j++ {
			for k := j + 1; k < len(midpoints); k++ {
				b, c := midpoints[j], midpoints[k]
				normal := a.point().to(b.point()).cross(a.point().to(c.point()))
				height := func(v vertex) float64 { return normal.dot(a.point().to(v.point())) }
				if height(corners[0]) > 0 {
					normal = vector{}.minus(normal)
				}
				if slices.ContainsFunc(corners, func(v vertex) bool { return height(v) >= 0 }) ||
					slices.ContainsFunc(midpoints, func(v vertex) bool { return height(v) > 0 }) {
					continue
				}
				face := slices.DeleteFunc(slices.Clone(midpoints), func(v vertex) bool { return height(v) != 0 })
				if firstThree := face[0] == a && face[1] == b && face[2] == c; firstThree {
					faces = append(faces, anticlockwise(face, normal))
				}
			}
		}
	}
	return faces
}

// anticlockwise orders the vertices of a convex polygon about its normal, keeping the first.
func anticlockwise(face []vertex, normal vector) []vertex {
	origin := face[0].point()
	base := origin.to(face[1].point())
	angle := func(v vertex) float64 {
		ray := origin.to(v.point())
		return math.Atan2(base.cross(ray).dot(normal), base.dot(ray))
	}
	slices.SortFunc(face[1:], func(a, b vertex) int { return cmp.Compare(angle(a), angle(b)) })
	return face
}
