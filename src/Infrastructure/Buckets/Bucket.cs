using System.Net;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Buckets;

/// <summary>The object store does not answer, or refuses us. Either way the operator can cure it, and no job is at fault.</summary>
internal sealed class BucketAwayException(string message) : Exception(message);

/// <summary>An S3 bucket. It knows bytes by key, and nothing of jobs.</summary>
internal sealed class Bucket(BucketSettings settings, ILogger<Bucket> logger) : IDisposable
{
    private const string UsualRegion = "us-east-1";
    private const double SlowestBytesPerSecond = 500_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly AmazonS3Client _s3 = Connect(settings);
    private bool _away;

    /// <summary>Makes the bucket if it is missing. A store that is away does not stop the start.</summary>
    /// <exception cref="SettingsException">The store refuses us, and waiting will not help.</exception>
    public async Task PrepareAsync()
    {
        try
        {
            await CallAsync(0, CheckAsync, CancellationToken.None);
            logger.BucketReady(settings.Name);
        }
        catch (BucketAwayException)
        {
            // It has been logged, and each use tries again.
        }

        async Task CheckAsync(CancellationToken token)
        {
            try
            {
                await InBucketAsync(ListOneAsync, token);
            }
            catch (AmazonS3Exception refusal) when (refusal.StatusCode
                is HttpStatusCode.MovedPermanently or HttpStatusCode.BadRequest or HttpStatusCode.Forbidden or HttpStatusCode.NotFound)
            {
                throw new SettingsException($"The bucket '{settings.Name}' cannot be used. Check Storage__S3. {refusal.Message}");
            }
        }
    }

    public Task PingAsync(CancellationToken cancellation) => CallAsync(0, token => InBucketAsync(ListOneAsync, token), cancellation);

    public Task PutAsync(Guid key, JobFile file, CancellationToken cancellation)
    {
        return CallAsync(file.Content.Length, token => InBucketAsync(SendAsync, token), cancellation);

        Task SendAsync(CancellationToken token)
        {
            file.Content.Position = 0;
            var request = new PutObjectRequest
            {
                BucketName = settings.Name,
                Key = NameOf(key),
                ContentType = file.MediaType,
                InputStream = file.Content,
                AutoCloseStream = false,
                // Every store takes a plain body with its hash in the signature, and not every one takes signed chunks.
                UseChunkEncoding = false,
            };
            return _s3.PutObjectAsync(request, token);
        }
    }

    /// <returns>Null if there is no such object.</returns>
    public async Task<byte[]?> GetAsync(Guid key, long start, int count, CancellationToken cancellation)
    {
        byte[]? bytes = new byte[count];
        await CallAsync(count, ReceiveAsync, cancellation);
        return bytes;

        async Task ReceiveAsync(CancellationToken token)
        {
            try
            {
                var range = new ByteRange(start, start + count - 1);
                using var response = await _s3.GetObjectAsync(
                    new GetObjectRequest { BucketName = settings.Name, Key = NameOf(key), ByteRange = range }, token);
                await response.ResponseStream.ReadExactlyAsync(bytes, token);
            }
            catch (AmazonS3Exception refusal) when (refusal.ErrorCode == "NoSuchKey")
            {
                bytes = null;
            }
        }
    }

    /// <summary>It is no error if the object does not exist.</summary>
    /// <returns>Null once the object is gone, and otherwise the reason that the store gave for keeping it.</returns>
    public async Task<string?> TryDeleteAsync(Guid key, CancellationToken cancellation)
    {
        string? reason = null;
        await CallAsync(0, DeleteAsync, cancellation);
        return reason;

        async Task DeleteAsync(CancellationToken token)
        {
            try
            {
                await _s3.DeleteObjectAsync(settings.Name, NameOf(key), token);
            }
            catch (AmazonS3Exception refusal)
            {
                // Amazon answers 204 for a missing object, and Google 404. But a proxy that has lost the store may answer 404 too.
                var isGone = refusal.StatusCode == HttpStatusCode.NotFound
                    && (refusal.ErrorCode == "NoSuchKey" || !await IsListedAsync(key, token));
                reason = isGone ? null : refusal.Message;
            }
        }
    }

    public void Dispose() => _s3.Dispose();

    private static string NameOf(Guid key) => key.ToString("N");

    private static AmazonS3Client Connect(BucketSettings settings)
    {
        var config = new AmazonS3Config
        {
            // Clients and workers try again themselves, and the SDK's own back-off would only hold up the 503.
            MaxErrorRetry = 1,
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (settings.ServiceUrl is { } url)
        {
            (config.ServiceURL, config.ForcePathStyle) = (url.AbsoluteUri, true);
            config.AuthenticationRegion = settings.Region ?? UsualRegion;
        }
        else if (settings.Region is { } region)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        }

        try
        {
            return settings.Keys is var (access, secret) ? new AmazonS3Client(access, secret, config) : new AmazonS3Client(config);
        }
        catch (AmazonClientException fault)
        {
            throw new SettingsException($"Storage__S3 needs a region or a service address, and credentials. {fault.Message}");
        }
    }

    private Task ListOneAsync(CancellationToken token) =>
        _s3.ListObjectsV2Async(new ListObjectsV2Request { BucketName = settings.Name, MaxKeys = 1 }, token);

    private async Task<bool> IsListedAsync(Guid key, CancellationToken token)
    {
        var request = new ListObjectsV2Request { BucketName = settings.Name, Prefix = NameOf(key), MaxKeys = 1 };
        return (await _s3.ListObjectsV2Async(request, token)).S3Objects is [_, ..];
    }

    private async Task InBucketAsync(Func<CancellationToken, Task> call, CancellationToken token)
    {
        try
        {
            await call(token);
        }
        catch (AmazonS3Exception refusal) when (refusal.ErrorCode == "NoSuchBucket")
        {
            await CreateAsync(token);
            await call(token);
        }
    }

    private async Task CreateAsync(CancellationToken token)
    {
        try
        {
            await _s3.PutBucketAsync(settings.Name, token);
        }
        catch (AmazonS3Exception refusal) when (refusal.StatusCode == HttpStatusCode.Conflict)
        {
            // Another process was quicker.
        }
    }

    private async Task CallAsync(long bytes, Func<CancellationToken, Task> call, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience + TimeSpan.FromSeconds(bytes / SlowestBytesPerSecond));
        try
        {
            await call(limit.Token);
            _away = false;
        }
        catch (Exception fault) when (fault is not SettingsException)
        {
            cancellation.ThrowIfCancellationRequested();
            var reason = limit.IsCancellationRequested ? "It did not answer in time." : fault.Message;
            if (!Interlocked.Exchange(ref _away, true))
            {
                logger.BucketAway(reason);
            }

            throw new BucketAwayException(reason);
        }
    }
}
