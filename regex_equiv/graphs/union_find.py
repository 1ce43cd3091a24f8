"""The union-find data structure for disjoint sets."""


class UnionFind:
    """Disjoint sets of non-negative integers, with union by size and path halving.

    A state that has not been seen is a set of its own. An operation takes amortised O(α(n)) time
    (Tarjan and van Leeuwen, 1984).
    """

    def __init__(self) -> None:
        # A state maps to its parent, and a root to minus its set's size. Singletons are absent.
        self._links: dict[int, int] = {}

    def find(self, state: int) -> int:
        """Return the representative of the set that contains `state`."""
        links = self._links
        while (parent := links.get(state, -1)) >= 0:
            grandparent = links.get(parent, -1)
            if grandparent < 0:
                return parent
            links[state] = grandparent
            state = grandparent
        return state

    def merge(self, left: int, right: int) -> bool:
        """Join the sets of two states. Return False if they were already in the same set."""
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
