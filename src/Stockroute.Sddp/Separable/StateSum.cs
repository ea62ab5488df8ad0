using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Separable;

/// <summary>A weighted sum of outgoing states, which the cost to go values by one curve.</summary>
/// <param name="Owner">What it stands for, in the numbering of the method that made it.</param>
/// <param name="Delay">The stages until all of it is there.</param>
/// <param name="States">Its terms.</param>
/// <param name="Weights">By term.</param>
internal sealed record StateSum(int Owner, int Delay, int[] States, double[] Weights)
{
    public static StateSum Read(PolicyReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.Numbers<int>(), reader.Numbers<double>());

    /// <summary>This is part of a released format.</summary>
    public void Write(PolicyWriter writer)
    {
        writer.Write(Owner);
        writer.Write(Delay);
        writer.Numbers<int>(States);
        writer.Numbers<double>(Weights);
    }
}
