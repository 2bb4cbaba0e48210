// The engine makes and drops a short vector for nearly every operation on a `Dual`. Keeping a few
// freed blocks of each size spares most of those a search of the heap. There is only one thread.

#include <malloc.h>

#include <array>
#include <cstdlib>
#include <new>

namespace {

constexpr size_t kGrain = 16;
constexpr size_t kSizes = 33;
constexpr size_t kMostKept = 32;

struct Shelf {
  size_t count;
  std::array<void*, kMostKept> blocks;
};

// By how many whole grains a block holds.
std::array<Shelf, kSizes> shelves;

}  // namespace

void* operator new(size_t size) {
  if (size <= kGrain * (kSizes - 1)) {
    const size_t grains = size == 0 ? 1 : (size + kGrain - 1) / kGrain;
    Shelf& shelf = shelves[grains];
    if (shelf.count > 0) return shelf.blocks[--shelf.count];
    size = grains * kGrain;
  }
  void* block = std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  const size_t grains = malloc_usable_size(block) / kGrain;
  if (grains == 0 || grains >= kSizes || shelves[grains].count == kMostKept) {
    std::free(block);
    return;
  }
  Shelf& shelf = shelves[grains];
  shelf.blocks[shelf.count++] = block;
}
