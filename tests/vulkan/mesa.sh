# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# A newer Mesa than Debian 12's, unpacked into the cache.

# Why this host cannot have it, if it cannot.
mesa_obstacle() {
	grep -qsx VERSION_CODENAME=bookworm /etc/os-release && [[ $(uname -m) == x86_64 ]] ||
		echo 'needs Debian 12 on x86-64, for its backport of Mesa'
}

mesa_root() {
	"$TOP/scripts/get-root" mesa amd64 bookworm-backports
}

# vulkan_files ROOT: what a guest needs for that Mesa's lavapipe and the host's.
vulkan_files() {
	local directory=/usr/lib/x86_64-linux-gnu root
	local others=("$directory"/{libvulkan.so.1,libVkLayer_khronos_validation.so})

	for root in '' "$1"; do
		printf '%s\n' "$root"/usr/share/vulkan/icd.d/lvp_icd*.json \
			"$root$directory/libvulkan_lvp.so"
		LD_LIBRARY_PATH=$root$directory ldd "${others[@]}" \
			"$root$directory/libvulkan_lvp.so" | awk '/=>/ { print $3 }'
	done | sort -u
	printf '%s\n' "${others[@]}" "$BUILD/host/tests/vulkan/card.json" \
		/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json
}
