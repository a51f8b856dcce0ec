namespace Deblur.Infrastructure.Work;

/// <summary>
/// What the finished pages of one stack leave behind. Their samples are large arrays, which the collector would let pile up to hundreds of
/// megabytes, or not, by chance. No estimate of the job's memory could then be both safe and close.
/// </summary>
internal sealed class StackGarbage
{
    /// <summary>A collection pauses the process briefly, so small pages get one only when they have left this much.</summary>
    public const long MostBytes = 32_000_000;

    private long _allocatedBefore = GC.GetTotalAllocatedBytes();

    public void CollectIfDue()
    {
        if (GC.GetTotalAllocatedBytes() - _allocatedBefore > MostBytes)
        {
            GC.Collect();
            _allocatedBefore = GC.GetTotalAllocatedBytes();
        }
    }
}
