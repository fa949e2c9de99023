# Highway reads its file once for each instruction set.
moses_add_layer(moses_graph APART runtime/arena.cc runtime/kernels.cc
  USES TBB::tbb absl::flat_hash_map absl::flat_hash_set absl::statusor absl::strings absl::str_format)
