namespace Deblur.Tests.Numerics;

public class BufferPoolTests
{
    [Fact]
    public void An_array_is_long_enough_and_has_one_borrower()
    {
        var random = new Random(1);
        List<float[]> borrowed = [];
        for (var step = 0; step < 2000; step++)
        {
            var length = 1 + random.Next(1 << random.Next(1, 18));
            var array = BufferPool.Rent(length);
            Assert.InRange(array.Length, length, 24 * Math.Max(256, length));
            Assert.DoesNotContain(borrowed, other => ReferenceEquals(other, array));
            borrowed.Add(array);
            if (borrowed.Count > 20)
            {
                var chosen = random.Next(borrowed.Count);
                BufferPool.Return(borrowed[chosen]);
                borrowed.RemoveAt(chosen);
            }
        }
    }
}
