# The firmware of the machine that .ci/avx512 emulates. A BIOS, a boot loader
# and the kernel's own decompressor would take minutes there, so this enters an
# unpacked Linux, already in memory, through the PVH boot protocol.
#
# Given on the command line: KERNEL, ENTRY, INITRD, INITRD_SIZE, RAM_SIZE.

	.set ROM, 0xf0000

	.code16
start:	cli
	lgdtl %cs:gdt_pointer
	mov $1, %eax
	mov %eax, %cr0
	ljmpl $8, $ROM + protected

	.code32
protected:
	mov $16, %eax
	mov %eax, %ds
	mov %eax, %es
	mov %eax, %ss

	# Bochs backs guest memory in the order of first use, yet loads an image
	# as one piece. Touching the image in order makes the two agree.
	mov $KERNEL, %esi
touch:	mov (%esi), %eax
	add $4096, %esi
	cmp $INITRD + INITRD_SIZE, %esi
	jb touch

	mov $ROM + start_info, %ebx
	mov $ENTRY, %eax
	jmp *%eax

	.balign 8
gdt:	.quad 0, 0x00cf9b000000ffff, 0x00cf93000000ffff
gdt_pointer:
	.word 23
	.long ROM + gdt

	.balign 8
start_info:
	.long 0x336ec578, 1, 0, 1	# magic, version, flags, modules
	.quad ROM + module, ROM + command_line, 0, ROM + memory_map
	.long 2, 0			# entries in the memory map
module:	.quad INITRD, INITRD_SIZE, 0, 0
memory_map:
	.quad 0, 0x9f000, 1
	.quad 0x100000, RAM_SIZE - 0x100000, 1

command_line:
	.ascii "console=ttyS0,115200 quiet reboot=t panic=-1 acpi=off pci=off "
	.ascii "mitigations=off init_on_alloc=0 cryptomgr.notests lsm=capability audit=0 "
	# Bochs misreports the size of the compacted XSAVE area and of its
	# protection-key part, upon which Linux would turn AVX off.
	.ascii "clearcpuid=xsaves,xsavec,pku,fsrm "
	# The time stamp counts instructions, whatever rate the model claims.
	.ascii "tsc_early_khz=100000 tsc=reliable "
	# These take half of the boot and serve nothing here.
	.ascii "initcall_blacklist=trace_eval_init,tracer_init_tracefs,init_blk_tracer,"
	.asciz "cubictcp_register,slab_sysfs_init,load_system_certificate_list,init_kprobe_trace"

	.org 0xfff0			# the reset vector
	.code16
	ljmp $ROM >> 4, $start
	.org 0x10000
