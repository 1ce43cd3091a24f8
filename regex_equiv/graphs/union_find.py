"""Disjoint sets."""


class UnionFind:
    """Union by size and path halving. FIND makes the set of a state that it has not seen."""

    def __init__(self) -> None:
        # A root maps to minus its size, or is absent if alone.
        self._links: dict[int, int] = {}

    def find(self, state: int) -> int:
        links = self._links
        while (parent := links.get(state, -1)) >= 0:
            grandparent = links.get(parent, -1)
            if grandparent < 0:
                return parent
            links[state] = grandparent
            state = grandparent
        return state

    def merge(self, left: int, right: int) -> bool:
        """Join the sets of two states; False if they were one already."""
        links = self._links
        if left in links:
            left = self.find(left)
        if right in links:
            right = self.find(right)
        if left == right:
            return False
        left_size, right_size = links.get(left, -1), links.get(right, -1)
        if left_size < right_size:
            left, right = right, left
        links[left] = right
        links[right] = left_size + right_size
        return True
