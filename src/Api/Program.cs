using Deblur.Api;
using Deblur.Infrastructure.Hosting;

return await ServiceHost.RunAsync(args, ApiHost.Name, ApiHost.DefaultUrl, ApiHost.Build);
