using System.Diagnostics.Tracing;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Training;

/// <summary>
/// Lists the generic methods that typical runs compile. The ReadyToRun compiler cannot foresee those that are reached
/// through an interface, which is nearly all of LINQ over value types, but it compiles any that a profile names.
/// </summary>
internal static class GenericsProfile
{
    public static void Write(string tool, string output)
    {
        using var listener = new CompiledMethods();
        var main = Assembly.LoadFrom(tool).EntryPoint!;
        foreach (var arguments in Scenarios.All)
        {
            main.Invoke(null, [arguments.Split(' ')]);
        }

        var methods = listener
            .Finish()
            .Select(handle => MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr(handle), default));
        var generics = methods
            .OfType<MethodBase>()
            .Where(method => method.IsGenericMethod || method.DeclaringType is { IsGenericType: true });
        Save(generics.Concat(RuntimeHelpers()), output);
    }

    /// <summary>
    /// The runtime itself calls these for casts, statics and delegates.
    /// In a trimmed framework the compiler sees no caller, and they would run unoptimised.
    /// </summary>
    private static IEnumerable<MethodBase> RuntimeHelpers() =>
        from type in typeof(object).Assembly.GetTypes()
        where
            type == typeof(MulticastDelegate)
            || (type.Namespace == typeof(Unsafe).Namespace && type.IsNotPublic && !type.IsGenericType)
        from method in type.GetMethods(
            BindingFlags.DeclaredOnly
                | BindingFlags.Public
                | BindingFlags.NonPublic
                | BindingFlags.Static
                | BindingFlags.Instance
        )
        where
            !method.IsGenericMethod
            && method.GetMethodBody() is not null
            && !method.GetParameters().Append(method.ReturnParameter).Any(HasFunctionPointer)
        select method;

    private static bool HasFunctionPointer(ParameterInfo parameter) =>
        (parameter.ParameterType.GetElementType() ?? parameter.ParameterType).IsFunctionPointer;

    /// <summary>
    /// A .mibc file is an assembly that is never run. Its method AssemblyDictionary names groups, and each group loads
    /// its methods' tokens.
    /// </summary>
    private static void Save(IEnumerable<MethodBase> methods, string output)
    {
        var assembly = new PersistedAssemblyBuilder(new AssemblyName("Profile"), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule("Profile");
        MethodBuilder Define(string name) =>
            module.DefineGlobalMethod(name, MethodAttributes.Static | MethodAttributes.Public, typeof(void), []);

        var group = Define("Group");
        var code = group.GetILGenerator();
        foreach (var method in methods)
        {
            if (method is ConstructorInfo constructor)
            {
                code.Emit(OpCodes.Ldtoken, module.GetMethodMetadataToken(constructor));
            }
            else
            {
                code.Emit(OpCodes.Ldtoken, (MethodInfo)method);
            }

            code.Emit(OpCodes.Pop);
        }

        code.Emit(OpCodes.Ret);
        code = Define("AssemblyDictionary").GetILGenerator();
        code.Emit(OpCodes.Ldstr, "CrnTimescales;");
        code.Emit(OpCodes.Ldtoken, group);
        code.Emit(OpCodes.Pop);
        code.Emit(OpCodes.Ret);
        module.CreateGlobalFunctions();
        assembly.Save(output);
    }

    private sealed class CompiledMethods : EventListener
    {
        private const EventKeywords Jit = (EventKeywords)0x10;
        private const uint DynamicMethod = 1;

        private readonly HashSet<nint> handles = [];
        private readonly TaskCompletionSource finished = new();

        /// <summary>
        /// Events arrive late but in order, so all have come once a method that is compiled last is reported.
        /// </summary>
        public HashSet<nint> Finish()
        {
            LastMethod();
            return finished.Task.Wait(TimeSpan.FromMinutes(1))
                ? handles
                : throw new TimeoutException("The runtime reported no compiled methods.");
        }

        protected override void OnEventSourceCreated(EventSource eventSource)
        {
            if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
            {
                EnableEvents(eventSource, EventLevel.Verbose, Jit);
            }
        }

        protected override void OnEventWritten(EventWrittenEventArgs eventData)
        {
            object? Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)];
            if (
                finished.Task.IsCompleted
                || eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) != true
            )
            {
                return;
            }

            if (Field("MethodName") is nameof(LastMethod))
            {
                finished.SetResult();
            }
            else if (((uint)Field("MethodFlags")! & DynamicMethod) == 0 && Field("MethodToken") is not 0u)
            {
                handles.Add((nint)(ulong)Field("MethodID")!);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static void LastMethod() { }
    }
}
