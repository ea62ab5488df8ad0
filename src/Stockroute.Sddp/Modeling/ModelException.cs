namespace Stockroute.Sddp.Modeling;

/// <summary>A model is malformed, is of a kind that the engine does not solve, or has no finite optimum.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message)
        : base(message)
    {
    }
}
