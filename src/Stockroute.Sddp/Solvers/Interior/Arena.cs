using System.Runtime.InteropServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// Hands out aligned arrays that live until the next <see cref="Reset"/>. They hold what the last solve left. Blocks
/// are pinned managed arrays, so the kernels can use pointers and the memory still goes when its thread does.
/// </summary>
internal sealed unsafe class Arena
{
    private const int CacheLine = 64;
    private const int SmallestBlock = 1 << 16;

    private readonly List<byte[]> blocks = [];
    private int block;
    private int used;

    public void Reset()
    {
        block = 0;
        used = 0;
    }

    public double* Doubles(int count) => (double*)Take(checked(count * sizeof(double)));

    public int* Integers(int count) => (int*)Take(checked(count * sizeof(int)));

    public double* Zeros(int count)
    {
        double* array = Doubles(count);
        new Span<double>(array, count).Clear();
        return array;
    }

    private byte* Take(int bytes)
    {
        int needed = bytes + CacheLine;
        while (block < blocks.Count && blocks[block].Length - used < needed)
        {
            block++;
            used = 0;
        }

        if (block == blocks.Count)
        {
            int length = Math.Max(needed, SmallestBlock << Math.Min(block, 6));
            blocks.Add(GC.AllocateUninitializedArray<byte>(length, pinned: true));
        }

        nint start = Marshal.UnsafeAddrOfPinnedArrayElement(blocks[block], used);
        used += needed;
        return (byte*)((start + CacheLine - 1) & -CacheLine);
    }
}
