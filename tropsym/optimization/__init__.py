"""Problems, the elimination lemma, derivations and solutions."""
