"""Work space that is neither cleared nor copied, unlike a C++ vector.

Large buffers ask for huge pages: on a large complex, faults and address translation for small
pages cost as much as the algorithm.
"""

cdef extern from * nogil:
    """
    #include <cstdlib>
    #include <new>
    #include <sys/mman.h>

    template <class T> class Buffer {
        T* items = nullptr;
        size_t capacity = 0;

      public:
        Buffer() = default;
        Buffer(const Buffer&) = delete;
        ~Buffer() { free(items); }
        T* data() { return items; }
        T& operator[](size_t i) {
    #ifdef _GLIBCXX_ASSERTIONS
            if (i >= capacity) abort();
    #endif
            return items[i];
        }
        void release() {
            free(items);
            items = nullptr;
            capacity = 0;
        }
        T* reserve(size_t count) {
            if (items && count <= capacity) return items;
            release();
            const size_t huge = 1 << 21, bytes = count * sizeof(T) + 1;
            void* memory;
            if (posix_memalign(&memory, bytes < huge ? 16 : huge, bytes)) throw std::bad_alloc();
    #ifdef MADV_HUGEPAGE
            if (bytes >= huge) madvise(memory, bytes, MADV_HUGEPAGE);
    #endif
            capacity = count;
            return items = static_cast<T*>(memory);
        }
    };
    """
    cdef cppclass Buffer[T]:
        T* data()
        T& operator[](size_t)
        void release()
        # Makes room for this many items. What the buffer held may be lost.
        T* reserve(size_t) except +
