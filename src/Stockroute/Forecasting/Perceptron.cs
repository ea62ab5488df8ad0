using System.Numerics;

namespace Stockroute.Forecasting;

/// <summary>
/// A linear map plus one layer of rectifiers, trained by Adam. It starts out answering 0, and weight decay draws it back there.
/// No library for .NET fits a custom loss without a large native runtime.
/// </summary>
internal sealed class Perceptron
{
    private const int Hidden = 32;
    private const float Momentum = 0.9f;
    private const float Memory = 0.995f;

    private readonly int inputs;
    private readonly int outputs;

    /// <summary>A row for each hidden unit and then for each output, which also sees the inputs. Each ends in its bias.</summary>
    private readonly float[] weights;
    private readonly float[] gradient;
    private readonly float[] meanGradient;
    private readonly float[] meanSquare;
    private int steps;

    public Perceptron(int inputs, int outputs, Random random)
    {
        this.inputs = inputs;
        this.outputs = outputs;
        weights = new float[OutputRow(outputs)];
        gradient = new float[weights.Length];
        meanGradient = new float[weights.Length];
        meanSquare = new float[weights.Length];
        for (int i = 0; i < OutputRow(0); i++)
        {
            weights[i] = ((2 * random.NextSingle()) - 1) * MathF.Sqrt(3f / inputs);
        }
    }

    /// <summary>The room that <see cref="Evaluate"/> needs.</summary>
    public int Width => inputs + Hidden;

    /// <summary>Any number of threads may do this at once. The activations are kept for <see cref="AddGradient"/>.</summary>
    public void Evaluate(ReadOnlySpan<float> input, Span<float> activations, Span<float> output)
    {
        input.CopyTo(activations);
        for (int unit = 0; unit < Hidden; unit++)
        {
            activations[inputs + unit] = Math.Max(0, Dot(weights.AsSpan(unit * (inputs + 1), inputs + 1), input));
        }

        for (int row = 0; row < outputs; row++)
        {
            output[row] = Dot(weights.AsSpan(OutputRow(row), Width + 1), activations);
        }
    }

    /// <summary>The slopes are those of the loss in each output.</summary>
    public void AddGradient(ReadOnlySpan<float> activations, ReadOnlySpan<float> slopes)
    {
        Span<float> back = stackalloc float[Hidden];
        for (int row = 0; row < outputs; row++)
        {
            AddScaled(gradient.AsSpan(OutputRow(row), Width), activations, slopes[row]);
            gradient[OutputRow(row) + Width] += slopes[row];
            AddScaled(back, weights.AsSpan(OutputRow(row) + inputs, Hidden), slopes[row]);
        }

        for (int unit = 0; unit < Hidden; unit++)
        {
            if (activations[inputs + unit] > 0)
            {
                AddScaled(gradient.AsSpan(unit * (inputs + 1), inputs), activations, back[unit]);
                gradient[(unit * (inputs + 1)) + inputs] += back[unit];
            }
        }
    }

    /// <summary>Moves against the gradient that has been added, times a scale, plus the slope of a ridge penalty.</summary>
    public void Step(float scale, float rate, float ridge)
    {
        steps++;
        float size = rate * MathF.Sqrt(1 - MathF.Pow(Memory, steps)) / (1 - MathF.Pow(Momentum, steps));
        for (int i = 0; i < weights.Length; i++)
        {
            float slope = (scale * gradient[i]) + (ridge * weights[i]);
            meanGradient[i] += (1 - Momentum) * (slope - meanGradient[i]);
            meanSquare[i] += (1 - Memory) * ((slope * slope) - meanSquare[i]);
            float moved = weights[i] - (size * meanGradient[i] / (MathF.Sqrt(meanSquare[i]) + 1e-5f));

            // A unit that is never used decays into subnormal numbers, which are slow.
            weights[i] = MathF.Abs(moved) < 1e-10f ? 0 : moved;
            meanGradient[i] = MathF.Abs(meanGradient[i]) < 1e-15f ? 0 : meanGradient[i];
            meanSquare[i] = Math.Max(meanSquare[i], 1e-20f);
            gradient[i] = 0;
        }
    }

    /// <summary>Always in eights, so that sums are rounded alike on every processor.</summary>
    private static float Dot(ReadOnlySpan<float> row, ReadOnlySpan<float> values)
    {
        Vector4 even = Vector4.Zero;
        Vector4 odd = Vector4.Zero;
        for (int i = 0; i < row.Length - 1; i += 8)
        {
            even += new Vector4(row[i..]) * new Vector4(values[i..]);
            odd += new Vector4(row[(i + 4)..]) * new Vector4(values[(i + 4)..]);
        }

        return Vector4.Sum(even + odd) + row[^1];
    }

    private static void AddScaled(Span<float> sums, ReadOnlySpan<float> values, float factor)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= sums.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(sums[i..]) + (factor * new Vector<float>(values[i..]))).CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += factor * values[i];
        }
    }

    private int OutputRow(int row) => (Hidden * (inputs + 1)) + (row * (Width + 1));
}
