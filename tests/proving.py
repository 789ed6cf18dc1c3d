"""Ask a question, and believe the answer only if its certificate verifies."""

from sage.misc.unknown import Unknown

from sage_spherecog.features import regina_feature

WITHOUT_REGINA = ["shelling", "homology", "morse", "bistellar", "fundamental_group"]
ALGORITHMS = WITHOUT_REGINA + (["regina"] if regina_feature.is_present() else [])


def proved(question, K, **options):
    answer, why = question(K, certificate=True, **{"seed": 0, **options})
    assert why.answer is answer
    if answer is not Unknown:
        granted = options.get("assume_manifold", False)
        assert why.refusal(K, assume_manifold=granted) is None
    return answer
