package xrphcore

const none = -1

// basins are sets of faces, each named by its lowest, or of equals the first.
type basins struct {
	unionFind
	value []level
}

// join applies the elder rule, and returns the name that is lost, or none if the sets were one.
func (b *basins) join(f, g int32) (younger int32) {
	if f, g = b.find(f), b.find(g); f == g {
		return none
	}
	if b.value[f] > b.value[g] || b.value[f] == b.value[g] && f > g {
		f, g = g, f
	}
	b.unionFind[g] = f
	return g
}

// peaks are sets of vertices, each named by its highest, or of equals the last.
type peaks basins

func (p *peaks) join(u, v int32) (younger int32) {
	if u, v = p.find(u), p.find(v); u == v {
		return none
	}
	if p.value[u] < p.value[v] || p.value[u] == p.value[v] && u < v {
		u, v = v, u
	}
	p.unionFind[v] = u
	return v
}
