namespace Stockroute.Results;

internal enum PathKind
{
    /// <summary>Every path of the case's scenario tree, with its probability.</summary>
    WholeTree,

    /// <summary>Drawn from the case's own scenarios and samples.</summary>
    Sampled,

    /// <summary>With new draws from the case's distributions.</summary>
    Fresh,
    Replayed,
}
