using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// The rows of A, joined where they share a column or fill joins them. Edges are found by hashing and removed lazily,
/// so eliminating a row never scans its neighbours' lists: a row that meets every other costs nothing extra.
/// </summary>
internal sealed class EliminationGraph(int rows)
{
    private readonly int[] degree = new int[rows];
    private readonly bool[] isEliminated = new bool[rows];

    /// <summary>
    /// Edge e has the half-edges 2e and 2e + 1. Edges count from 1, so that 0 ends a list or marks a free slot.
    /// </summary>
    private readonly int[] firstHalf = new int[rows];
    private int[] nextHalf = new int[64];
    private int[] endOf = new int[64];
    private int[] slots = new int[64];
    private int halves = 2;

    public int DegreeOf(int row) => degree[row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void JoinAll(ReadOnlySpan<int> clique)
    {
        for (int i = 1; i < clique.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int low = Math.Min(clique[i], clique[j]);
                int high = Math.Max(clique[i], clique[j]);
                int slot = SlotOf(low, high);
                if (slots[slot] == 0)
                {
                    slots[slot] = halves;
                    Link(low, high);
                    Link(high, low);
                }

                if (halves == endOf.Length)
                {
                    Grow();
                }
            }
        }
    }

    /// <summary>Takes a row out, and returns its neighbours in the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Remove(int row, int[] buffer)
    {
        isEliminated[row] = true;
        int count = 0;
        for (int half = firstHalf[row]; half != 0; half = nextHalf[half])
        {
            int neighbour = endOf[half];
            if (!isEliminated[neighbour])
            {
                buffer[count++] = neighbour;
                degree[neighbour]--;
            }
        }

        return buffer.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int low, int high)
    {
        ulong hash = (((ulong)low << 32) | (uint)high) * 0x9E3779B97F4A7C15;
        int slot = (int)(hash >> (64 - BitOperations.Log2((uint)slots.Length)));
        while (slots[slot] != 0 && (endOf[slots[slot]] != high || endOf[slots[slot] + 1] != low))
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int from, int to)
    {
        endOf[halves] = to;
        nextHalf[halves] = firstHalf[from];
        firstHalf[from] = halves++;
        degree[from]++;
    }

    private void Grow()
    {
        Array.Resize(ref endOf, 4 * halves);
        Array.Resize(ref nextHalf, 4 * halves);
        slots = new int[4 * halves];
        for (int half = 2; half < halves; half += 2)
        {
            slots[SlotOf(endOf[half + 1], endOf[half])] = half;
        }
    }
}
