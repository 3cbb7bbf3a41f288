// What the generated declarations of Native.cs stand on: handles that free themselves, errors as exceptions, and the
// copying of what lies behind a pointer. spiral.h documents each function.
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace Spiral
{
    /// <summary>A failure of the library, with the text of spiral_last_error().</summary>
    public sealed class SpiralException : Exception
    {
        public SpiralException(Status status, string message) : base(message) { Status = status; }

        public Status Status { get; }
    }

    /// <summary>Owns a handle of the library, which never changes and may be shared between threads.</summary>
    public abstract class Handle : SafeHandle
    {
        protected Handle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected abstract void Free();

        protected override bool ReleaseHandle()
        {
            Free();
            return true;
        }
    }

    public static class Values
    {
        /// <summary>Throws unless the call succeeded. Each thread has its own last error, so call this at once.</summary>
        public static void Check(this Status status)
        {
            if (status != Status.SPIRAL_OK) throw new SpiralException(status, Text(Native.spiral_last_error()));
        }

        public static UIntPtr SizeOf<T>() where T : struct => (UIntPtr)Marshal.SizeOf<T>();

        /// <summary>A copy of a text of the library. Keep the handle that it came from until this returns.</summary>
        public static string Text(IntPtr text)
        {
            var bytes = new List<byte>();
            while (Marshal.ReadByte(text, bytes.Count) != 0) bytes.Add(Marshal.ReadByte(text, bytes.Count));
            return Encoding.UTF8.GetString(bytes.ToArray());
        }

        /// <summary>A copy of an array of the library, or null if it has none. Keep its handle until this returns.</summary>
        public static T[] Read<T>(IntPtr items, UIntPtr count) where T : struct
        {
            if (items == IntPtr.Zero) return null;
            var copy = new T[(int)count];
            for (int i = 0; i < copy.Length; i++) copy[i] = Marshal.PtrToStructure<T>(items + i * Marshal.SizeOf<T>());
            return copy;
        }
    }

    /// <summary>Keeps in place, until it is disposed, what a struct or an array of handles points to.</summary>
    public sealed class Pins : IDisposable
    {
        readonly List<GCHandle> pinned = new List<GCHandle>();
        readonly List<Handle> held = new List<Handle>();

        public IntPtr Of<T>(params T[] items) where T : struct
        {
            if (items == null) return IntPtr.Zero;
            pinned.Add(GCHandle.Alloc(items, GCHandleType.Pinned));
            return pinned[pinned.Count - 1].AddrOfPinnedObject();
        }

        public IntPtr Text(string text) => text == null ? IntPtr.Zero : Of(Encoding.UTF8.GetBytes(text + "\0"));

        public IntPtr[] Handles(params Handle[] handles) => Array.ConvertAll(handles, handle =>
        {
            bool isHeld = false;
            handle.DangerousAddRef(ref isHeld);
            held.Add(handle);
            return handle.DangerousGetHandle();
        });

        public void Dispose()
        {
            pinned.ForEach(pin => pin.Free());
            held.ForEach(handle => handle.DangerousRelease());
            pinned.Clear();
            held.Clear();
        }
    }
}
